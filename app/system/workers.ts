// Work that would block the thread that answers the window. Each `NAME.worker.ts` is bundled to dist/workers.
import { join } from 'node:path';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../common/errors';
import { explainFileError } from './files';
import { root } from './installation';

export type WorkerTask<Request, Result> = (request: Request, tick: () => void) => Promise<Result>;

type Message<Result> = { tick: true } | { result: Result } | { failure: string; code?: string };

/** Settles only once the worker has stopped, so that its files can be moved or removed. */
export async function runWorker<Request, Result>(
  name: string,
  request: Request,
  { signal, onTick }: { signal?: AbortSignal; onTick?: () => void },
): Promise<Result> {
  signal?.throwIfAborted();
  // Libraries print their complaints; standard output belongs to the results.
  const options = { workerData: request, stdout: true, stderr: true, execArgv: [] };
  const worker = new Worker(join(root, 'dist/workers', `${name}.worker.js`), options);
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
    });
  } finally {
    signal?.removeEventListener('abort', cancel);
    await worker.terminate();
  }
}

/** The body of a worker file. */
export async function serveWorker<Request, Result>(task: WorkerTask<Request, Result>): Promise<void> {
  const send = (message: Message<Result>): void => parentPort?.postMessage(message);
  try {
    send({ result: await task(workerData as Request, () => send({ tick: true })) });
  } catch (thrown) {
    const error = explainFileError(thrown);
    send({ failure: messageOf(error), code: error instanceof InputError ? error.code : undefined });
  }
}
