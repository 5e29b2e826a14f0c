// The open project, as the application last described it, and the commands that change it.
import { promiseTimeout } from '@vueuse/core';
import { defineStore } from 'pinia';
import { ref, shallowRef } from 'vue';
import type { Activity, ProjectState, Update } from '../../app/api/state';
import { messageOf } from '../../app/common/errors';
import type { InputPath } from '../../app/common/input-problems';
import type { RecipeInput } from '../../app/project/recipe';
import { get, isOutdated, post, Refusal } from '../api';
import { setAt } from '../forms/schema';
import { useNotices } from './notices';

export const useProject = defineStore('project', () => {
  const state = shallowRef<ProjectState | null>(null);
  const activity = shallowRef<Activity | null>(null);
  const connected = ref(true);
  const notices = useNotices();
  let revision = 0;
  let turn: Promise<unknown> = Promise.resolve();

  function accept(update: Update): void {
    if (update.revision < revision) return;
    revision = update.revision;
    activity.value = update.activity;
    if (update.project !== undefined) state.value = update.project;
  }

  async function listen(): Promise<never> {
    for (;;) {
      try {
        accept(await get<Update>(`/state?since=${revision}`));
        connected.value = true;
      } catch {
        // A page that is being left has its request cut off too.
        await promiseTimeout(1000);
        connected.value = false;
        revision = 0;
      }
    }
  }

  async function connect(): Promise<void> {
    accept(await get<Update>('/state'));
    void listen();
  }

  /** Commands take turns, so that a field that is left by clicking Run is saved before the run. */
  function send(path: string, body: () => object): Promise<void> {
    const sent = turn.then(async () => accept(await post<Update>(path, body())));
    turn = sent.catch(() => undefined);
    return sent;
  }

  function command(path: string, body: object = {}): Promise<void> {
    notices.message = undefined;
    return send(path, () => body).catch(notices.complain);
  }

  /** Resolves to the reason if the change is refused. The recipe is then as it was. */
  async function attempt(change: (recipe: RecipeInput) => void): Promise<string | undefined> {
    const opening = state.value?.opening;
    try {
      await send('/recipe', () => {
        const recipe = structuredClone(state.value?.recipe);
        if (recipe) change(recipe);
        return { recipe, opening };
      });
      return undefined;
    } catch (error) {
      if (isOutdated(error)) return undefined;
      const problems = error instanceof Refusal ? error.failure.problems : undefined;
      return problems?.map(({ message }) => message).join(' ') ?? messageOf(error);
    }
  }

  /** For changes that have no field to show a refusal in. */
  async function edit(change: (recipe: RecipeInput) => void): Promise<void> {
    notices.message = await attempt(change);
  }

  /** A writer for the forms of the part of the recipe at `base`. */
  function writer(...base: InputPath): (changes: [InputPath, unknown][]) => Promise<string | undefined> {
    return (changes) =>
      attempt((recipe) => changes.forEach(([path, value]) => setAt(recipe, [...base, ...path], value)));
  }

  return { state, activity, connected, connect, send, command, attempt, edit, writer };
});
