import { join } from 'node:path';
import { withScratchFolder } from '../system/files';
import { userFolder } from '../system/user-folders';
import { EngineProcess } from './engine-process';
import type { Jobs } from './jobs';
import { ranksFor, threadsOfRank, type Ranks } from './ranks';
import { ResidentEngines } from './resident-engines';
import { readVolume, type VolumeData } from './volume-file';

export interface EngineOptions {
  /** Of each process. */
  threads?: number;
  /** For the solves that can be shared. */
  ranks?: Ranks;
  /** Ends the process at once. */
  signal?: AbortSignal;
  /** Lets the window go first when the cores are busy. */
  background?: boolean;
  /** For small jobs, which take less time than a process takes to start. */
  residents?: ResidentEngines;
  /** Told of each process, for measuring it. */
  onStart?: (processId: number) => void;
}

type Sampler =
  | `${'field' | 'map'}-sample`
  | `sample${'' | '-outline' | '-plane'}`
  | `reduce${'' | '-classes'}`
  | 'render'
  | 'occupancy';

/** The solves for strains keep FFTW's plans between runs. The others have their own transform, or must plan afresh. */
function keepsPlans(job: keyof Jobs, request: object): boolean {
  return job === 'load' || (job === 'homogenise' && 'strains' in request && request.strains !== undefined);
}

/** Runs each job in another process, so that a crash or a cancel takes nothing else with it. */
export class Engine {
  constructor(private readonly options: EngineOptions = {}) {}

  withThreads(threads: number): Engine {
    return new Engine({ ...this.options, threads });
  }

  /** For many short jobs, which then share their processes. */
  async withResidents<Result>(use: (engine: Engine) => Promise<Result>): Promise<Result> {
    if (this.options.residents) return use(this);
    const residents = new ResidentEngines();
    try {
      return await use(new Engine({ ...this.options, residents }));
    } finally {
      residents.close();
    }
  }

  /** For solves too small to be worth the launch of ranks. */
  alone(): Engine {
    return new Engine({ ...this.options, ranks: undefined });
  }

  /** The machines whose memory a solve can use. */
  get nodes(): number {
    return this.options.ranks?.nodes ?? 1;
  }

  async run<Name extends keyof Jobs>(
    job: Name,
    request: Jobs[Name]['request'],
    onEvent?: (event: Jobs[Name]['event']) => void,
  ): Promise<Jobs[Name]['result']> {
    const { threads, signal, background, onStart } = this.options;
    signal?.throwIfAborted();
    const ranks = ranksFor(job, request, this.options.ranks);
    const residents = ranks ? undefined : this.options.residents;
    const engine = residents?.take() ?? new EngineProcess(ranks ?? 'supervised');
    if (background) engine.giveWay();
    if (engine.id !== undefined) onStart?.(engine.id);
    const kill = (): void => engine.kill();
    signal?.addEventListener('abort', kill);
    try {
      return (await engine.ask(
        {
          job,
          threads: threads ?? (ranks && threadsOfRank(ranks)),
          wisdom: keepsPlans(job, request) ? join(userFolder('cache'), 'wisdom') : undefined,
          ...request,
        },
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
  load<Name extends Sampler>(job: Name, request: Omit<Jobs[Name]['request'], 'output'>): Promise<VolumeData> {
    return withScratchFolder(async (folder) => {
      const output = join(folder, 'output.nrrd');
      await this.run(job, { ...request, output } as Jobs[Name]['request']);
      return readVolume(output);
    });
  }
}
