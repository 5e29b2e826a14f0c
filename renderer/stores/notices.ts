import { defineStore } from 'pinia';
import { ref } from 'vue';
import { messageOf } from '../../app/common/errors';
import { isOutdated } from '../api';

/** The one message that belongs to no step. */
export const useNotices = defineStore('notices', () => {
  const message = ref<string>();
  function complain(error: unknown): void {
    if (!isOutdated(error)) message.value = messageOf(error);
  }
  return { message, complain };
});
