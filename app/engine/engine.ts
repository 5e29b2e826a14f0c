import { join } from 'node:path';
import { withScratchFolder } from '../system/files';
import { EngineProcess } from './engine-process';
import type { Jobs } from './jobs';
import type { ResidentEngines } from './resident-engines';
import { readVolume, type VolumeData } from './volume-file';

export interface EngineOptions {
  threads?: number;
  /** Ends the process at once. */
  signal?: AbortSignal;
  /** Lets the window go first when the cores are busy. */
  background?: boolean;
  /** For small jobs, which take less time than a process takes to start. */
  residents?: ResidentEngines;
  /** Told of each process, for measuring it. */
  onStart?: (processId: number) => void;
}

/** Runs each job in another process, so that a crash or a cancel takes nothing else with it. */
export class Engine {
  constructor(private readonly options: EngineOptions = {}) {}

  async run<Name extends keyof Jobs>(
    job: Name,
    request: Jobs[Name]['request'],
    onEvent?: (event: Jobs[Name]['event']) => void,
  ): Promise<Jobs[Name]['result']> {
    const { threads, signal, background, residents, onStart } = this.options;
    signal?.throwIfAborted();
    const engine = residents?.take() ?? new EngineProcess('supervised');
    if (background) engine.giveWay();
    if (engine.id !== undefined) onStart?.(engine.id);
    const kill = (): void => engine.kill();
    signal?.addEventListener('abort', kill);
    try {
      return (await engine.ask(
        { job, threads, ...request },
        onEvent as (event: unknown) => void,
      )) as Jobs[Name]['result'];
    } catch (error) {
      throw signal?.aborted ? signal.reason : error;
    } finally {
      signal?.removeEventListener('abort', kill);
      // The job's files may be moved or removed only once nothing has them open.
      if (residents && !signal?.aborted) residents.giveBack(engine);
      else await engine.ended;
    }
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
