// Lets one process at a time work on something. A lock outlives no owner, even one that was killed.
import { lstat, readFile, rm, utimes, writeFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { errorCode } from './files';

/** In ms. An owner touches its lock this often, since another machine cannot ask whether it lives. */
const heartbeat = 5000;
const silentFor = 6 * heartbeat;

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

async function isAbandoned(path: string): Promise<boolean> {
  const entry = await lstat(path);
  if (!entry.isFile() || Math.abs(Date.now() - entry.mtimeMs) > silentFor) return true;
  const [host, processId] = (await readFile(path, 'utf8')).split('\n');
  return host === hostname() && !isRunning(Number(processId));
}

async function tryToTake(path: string): Promise<boolean> {
  try {
    await writeFile(path, `${hostname()}\n${process.pid}`, { flag: 'wx' });
    return true;
  } catch (error) {
    // A full disk leaves an empty lock, which names no owner.
    if (errorCode(error) === 'ENOSPC') await rm(path, { force: true });
    if (errorCode(error) !== 'EEXIST') throw error;
  }
  if (await isAbandoned(path).catch(() => false)) await rm(path, { force: true });
  return false;
}

/** `onWait` is called while another process holds the lock. */
export async function withLock<Result>(
  path: string,
  work: () => Promise<Result>,
  { signal, onWait }: { signal?: AbortSignal; onWait?: () => void } = {},
): Promise<Result> {
  for (let tries = 1; !(await tryToTake(path)); tries++) {
    if (tries > 10) onWait?.();
    await setTimeout(Math.min(5 * tries, 250));
    signal?.throwIfAborted();
  }
  const beating = setInterval(() => void utimes(path, new Date(), new Date()).catch(() => undefined), heartbeat);
  try {
    return await work();
  } finally {
    clearInterval(beating);
    await rm(path, { force: true });
  }
}
