/** Like `Promise.all`, but it fails only once all have ended, so that none is still writing when their folder is removed. */
export async function allEnded(tasks: Promise<unknown>[]): Promise<void> {
  await Promise.allSettled(tasks);
  await Promise.all(tasks);
}
