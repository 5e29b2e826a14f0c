import { defineStore } from 'pinia';
import { ref } from 'vue';
import { messageOf } from '../../app/common/errors';
import { connection, isOutdated, unanswered } from '../api';

/** The one message that belongs to no step. */
export const useNotices = defineStore('notices', () => {
  const message = ref<string>();
  function complain(error: unknown): void {
    if (!isOutdated(error)) message.value = messageOf(error);
  }
  // It stays long enough to be read.
  connection.addEventListener('answer', () => {
    if (message.value === unanswered)
      setTimeout(() => message.value === unanswered && (message.value = undefined), 3000);
  });
  return { message, complain };
});
