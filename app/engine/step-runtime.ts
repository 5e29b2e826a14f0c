import type { Keep, Kept } from '../common/keep';
import type { ProgressListener } from '../common/progress';
import type { Engine } from './engine';

/** What every step is given to work with. */
export interface StepRuntime {
  engine: Engine;
  keep: Keep;
  /** The stored output of a step, if there is one. */
  find: <Value>(step: string, inputs: unknown) => Promise<Kept<Value> | undefined>;
  report: ProgressListener;
  signal?: AbortSignal;
  threads?: number;
}
