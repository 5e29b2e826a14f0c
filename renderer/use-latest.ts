import { promiseTimeout } from '@vueuse/core';
import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import { Disconnection } from './api';
import { useNotices } from './stores/notices';

/**
 * The answer to the latest request, which is plain data. One load runs at a time, and requests that pass meanwhile
 * are skipped, so a dragged slider never builds a backlog. The last answer stays until the next arrives. A request
 * that gets no answer is made again.
 */
export function useLatest<Request, Answer>(
  wanted: () => Request | undefined,
  load: (request: Request) => Promise<Answer>,
): ShallowRef<Answer | undefined> {
  const answer = shallowRef<Answer>();
  const notices = useNotices();
  const keyOf = (): string => JSON.stringify(wanted() ?? null);
  let [loading, disposed] = [false, false];

  async function catchUp(): Promise<void> {
    const [request, key] = [wanted(), keyOf()];
    if (request === undefined) answer.value = undefined;
    if (request === undefined || loading || disposed) return;
    loading = true;
    const failure: { isLost?: boolean } = {};
    const loaded = await load(request).catch((error: unknown) => {
      failure.isLost = error instanceof Disconnection;
      return failure.isLost ? promiseTimeout(1000).then(() => undefined) : void notices.complain(error);
    });
    loading = false;
    answer.value = wanted() === undefined ? undefined : loaded;
    if (keyOf() !== key || failure.isLost) await catchUp();
  }

  watch(keyOf, catchUp, { immediate: true });
  onScopeDispose(() => (disposed = true));
  return answer;
}
