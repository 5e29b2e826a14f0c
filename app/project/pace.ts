// How quick this machine is. Each figure takes a moment to measure, and is then kept.
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { product, type Triple } from '../common/geometry';
import { userFolder } from '../system/user-folders';
import { openRuntime } from './runtime';
import { StepCache } from './step-cache';

/** The transforms are a part of an iteration, and large grids miss the processor's caches. */
const allowance = 5;
/** More threads share the memory's bandwidth. */
const scaling = 0.8;

/** The seconds of an iteration's transforms, for one point. One thread is measured, since a busy machine delays several far more. */
async function timeTransforms(size: Triple, signal?: AbortSignal): Promise<number> {
  const runtime = openRuntime(new StepCache(join(userFolder('cache'), 'machine')), { signal, threads: 1 });
  const { value } = await runtime.keep('transforms', [cpus().at(0)?.model, size], () =>
    runtime.engine.run('transforms', { size, repeats: 12 }),
  );
  return Math.min(...value.seconds) / product(size);
}

/** The seconds of one elastic iteration for one cell, roughly. */
export async function measurePace(signal?: AbortSignal, threads = availableParallelism()): Promise<number> {
  const cores = Math.min(threads, availableParallelism());
  return (allowance * (await timeTransforms([64, 64, 64], signal))) / cores ** scaling;
}

/** How many times longer a point takes to transform in a line of the first length than in one of the second. */
export async function compareLengths(slow: number, fast: number, signal?: AbortSignal): Promise<number> {
  if (slow === fast) return 1;
  const time = (length: number): Promise<number> => timeTransforms([length, length, 4], signal);
  return Math.max(1, (await time(slow)) / (await time(fast)));
}
