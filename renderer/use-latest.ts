import { onScopeDispose, shallowRef, watch, type ShallowRef } from 'vue';
import { useNotices } from './stores/notices';

/**
 * The answer to the latest request, which is plain data. One load runs at a time, and requests that pass meanwhile
 * are skipped, so a dragged slider never builds a backlog. The last answer stays until the next arrives.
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
    const loaded = await load(request).catch((error: unknown) => void notices.complain(error));
    loading = false;
    answer.value = wanted() === undefined ? undefined : loaded;
    if (keyOf() !== key) await catchUp();
  }

  watch(keyOf, catchUp, { immediate: true });
  onScopeDispose(() => (disposed = true));
  return answer;
}
