import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../common/errors';
import { withScratchFolder } from '../system/files';
import { enginePath } from '../system/installation';
import type { Jobs } from './jobs';
import { readVolume, type VolumeData } from './volume-file';

export interface EngineOptions {
  threads?: number;
  /** Ends the process at once. */
  signal?: AbortSignal;
  /** Told of each process, for measuring it. */
  onStart?: (processId: number) => void;
}

interface Line<Name extends keyof Jobs> {
  event?: Jobs[Name]['event'];
  result?: Jobs[Name]['result'];
  error?: { kind: 'input' | 'memory' | 'internal'; message: string };
}

const lessMemory = 'Close other programs, crop the scan or choose larger boxels.';

function failureOf({ kind, message }: NonNullable<Line<keyof Jobs>['error']>): Error {
  if (kind === 'input') return new InputError('engine-input', message);
  if (kind === 'memory') return new InputError('out-of-memory', `The engine ran out of memory. ${lessMemory}`);
  return new Error(`The engine failed: ${message}`);
}

function crashOf(ending: string, output: string): Error {
  const causes: Record<string, string> = {
    SIGKILL: `The system does this when memory runs short. If it happens again: ${lessMemory.toLowerCase()}`,
    SIGBUS: 'This happens when the disk is full. Free some space and run again.',
    SIGILL: 'It was built for another processor. Delete the build folder and start again.',
  };
  return new Error(`The engine was stopped (${ending}). ${causes[ending] ?? `Run again. ${output}`.trim()}`);
}

/** Runs each job in a process of its own, so that a crash or a cancel takes nothing else with it. */
export class Engine {
  constructor(private readonly options: EngineOptions = {}) {}

  run<Name extends keyof Jobs>(
    job: Name,
    request: Jobs[Name]['request'],
    onEvent?: (event: Jobs[Name]['event']) => void,
  ): Promise<Jobs[Name]['result']> {
    const { threads, signal, onStart } = this.options;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      // Threads that spin for long at a barrier starve each other whenever another program wants a core.
      const env = { GOMP_SPINCOUNT: '3000', ...process.env };
      const child = spawn(enginePath, ['--supervised'], { env, signal, killSignal: 'SIGKILL', windowsHide: true });
      if (child.pid !== undefined) onStart?.(child.pid);
      let last: Line<Name> = {};
      let output = '';
      createInterface({ input: child.stdout }).on('line', (text) => {
        // A process that is killed may leave half a line.
        try {
          last = JSON.parse(text) as Line<Name>;
        } catch {
          return;
        }
        if (last.event) onEvent?.(last.event);
      });
      child.stderr.on('data', (text: Buffer) => (output = (output + text.toString()).slice(-1000)));
      child.on('error', ({ message }) => {
        if (!signal?.aborted) reject(new Error(`The engine did not start (${message}). "npm run build" builds it.`));
      });
      child.on('close', (status, ending) => {
        if (signal?.aborted) reject(signal.reason as Error);
        else if (last.result) resolve(last.result);
        else reject(last.error ? failureOf(last.error) : crashOf(ending ?? `status ${status}`, output));
      });
      // A broken pipe means that the process has ended, which 'close' reports.
      child.stdin.on('error', () => undefined);
      // Standard input stays open: the engine takes its end as the sign that this process has died.
      child.stdin.write(`${JSON.stringify({ job, threads, ...request })}\n`);
    });
  }

  /** Runs a job whose output is small enough for memory: a slice, a preview or a picture. */
  load<Name extends 'sample' | 'field-sample' | 'render'>(
    job: Name,
    request: Omit<Jobs[Name]['request'], 'output'>,
  ): Promise<VolumeData> {
    return withScratchFolder(async (folder) => {
      const output = join(folder, 'output.nrrd');
      await this.run(job, { ...request, output } as Jobs[Name]['request']);
      return readVolume(output);
    });
  }
}
