// The question that the window has put to the user, if any.
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import { desktop } from '../api';

interface Question {
  title: string;
  /** Without answers to choose from, it asks for a path. */
  choice?: { text: string; answers: string[] };
  /** Without an answer, the user has backed out. */
  settle(answer?: string): void;
}

export const useQuestions = defineStore('questions', () => {
  const open = shallowRef<Question>();

  function put(question: Omit<Question, 'settle'>): Promise<string | undefined> {
    open.value?.settle();
    return new Promise((resolve) => {
      const settle = (answer?: string): void => {
        open.value = undefined;
        resolve(answer);
      };
      open.value = { ...question, settle };
    });
  }

  /** Whatever cannot be undone asks first. */
  function ask(title: string, text: string, ...answers: string[]): Promise<string | undefined> {
    return put({ title, choice: { text, answers } });
  }

  /** A native dialog picks either files or folders. The page's own picks both. */
  function askForPath(title: string, kind: 'file' | 'folder' = 'file'): Promise<string | undefined> {
    return desktop ? desktop.choose(kind) : put({ title });
  }
  return { open, ask, askForPath };
});
