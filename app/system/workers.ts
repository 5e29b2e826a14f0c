// Work that would block the thread that answers the window. Each `NAME.worker.ts` is bundled to dist/workers.
import { join } from 'node:path';
import { parentPort, Worker } from 'node:worker_threads';
import { InputError, messageOf } from '../common/errors';
import { explainFileError } from './files';
import { root } from './installation';

export type WorkerTask<Request, Result> = (request: Request, tick: () => void) => Promise<Result>;

type Message<Result> = { tick: true } | { result: Result } | { failure: string; code?: string };

function startWorker(name: string): Worker {
  // Libraries print their complaints; standard output belongs to the results.
  return new Worker(join(root, 'dist/workers', `${name}.worker.js`), { stdout: true, stderr: true, execArgv: [] });
}

const waiting = new Map<string, Worker>();

/** Lets a worker load on another core, ahead of its request. One that is never asked does not keep the program alive. */
export function startEarly(name: string): void {
  const worker = startWorker(name);
  worker.on('error', () => waiting.delete(name)).unref();
  waiting.set(name, worker);
}

/** Settles only once the worker has stopped, so that its files can be moved or removed. */
export async function runWorker<Request, Result>(
  name: string,
  request: Request,
  { signal, onTick }: { signal?: AbortSignal; onTick?: () => void },
): Promise<Result> {
  signal?.throwIfAborted();
  const worker = waiting.get(name) ?? startWorker(name);
  waiting.delete(name);
  worker.ref();
  worker.stdout.resume();
  worker.stderr.resume();
  let cancel = (): void => undefined;
  try {
    return await new Promise<Result>((resolve, reject) => {
      cancel = () => reject(signal?.reason as Error);
      signal?.addEventListener('abort', cancel);
      worker.on('error', reject);
      worker.on('exit', (status) => reject(new Error(`The ${name} task ended early, with status ${status}.`)));
      worker.on('message', (message: Message<Result>) => {
        if ('tick' in message) onTick?.();
        else if ('result' in message) resolve(message.result);
        else reject(message.code ? new InputError(message.code, message.failure) : new Error(message.failure));
      });
      worker.postMessage(request);
    });
  } finally {
    signal?.removeEventListener('abort', cancel);
    await worker.terminate();
  }
}

/** The body of a worker file. */
export async function serveWorker<Request, Result>(task: WorkerTask<Request, Result>): Promise<void> {
  const send = (message: Message<Result>): void => parentPort?.postMessage(message);
  const request = await new Promise<Request>((resolve) => parentPort?.once('message', resolve));
  try {
    send({ result: await task(request, () => send({ tick: true })) });
  } catch (thrown) {
    const error = explainFileError(thrown);
    send({ failure: messageOf(error), code: error instanceof InputError ? error.code : undefined });
  }
}
