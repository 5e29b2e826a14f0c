import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { product, type Triple } from '../common/geometry';
import { StepCache } from '../project/step-cache';
import { openWorkshop } from '../project/workshop';
import { userFolder } from '../system/user-folders';

const size: Triple = [64, 64, 64];
/** An iteration takes about one yardstick of its own grid, and large grids miss the processor's caches. */
const allowance = 1.8;
/** One thread is measured, since a busy machine delays several far more. More threads share the memory's bandwidth. */
const scaling = 0.8;

/** The seconds of one elastic iteration for one cell, roughly. It is measured once on each machine. */
export async function measurePace(signal: AbortSignal): Promise<number> {
  const workshop = openWorkshop(new StepCache(join(userFolder('cache'), 'machine')), { signal, threads: 1 });
  const machine = [cpus().at(0)?.model, availableParallelism()];
  const { value } = await workshop.keep('pace', machine, () => workshop.engine.run('yardstick', { size, repeats: 20 }));
  return (allowance * Math.min(...value.seconds)) / product(size) / availableParallelism() ** scaling;
}
