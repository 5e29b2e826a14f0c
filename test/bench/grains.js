// A cell of 5,000 generated grains of copper on 128³: the cost of an iteration, and of the studies around it.
import { Engine } from '../../app/engine/engine';
import { scratch } from '../support/files.js';
import { copper } from '../support/grains.js';
import { pipelineOf } from '../support/solve.js';
import { median, round, timed, withPeakMemory } from './measure.js';

const size = [128, 128, 128];
const recipe = {
  scan: { simulate: { kind: 'block', size: size[0] } },
  segment: { method: 'labels' },
  phases: [{ label: 1, material: copper, orientation: { source: 'grains', count: 5000 } }],
  grid: { boxel: [1, 1, 1] },
  studies: [
    { type: 'stiffness', errorBudget: false, coarseStart: false, tolerance: 1e-5 },
    { type: 'grain-bounds', order: 4, solved: false },
  ],
};

/** Repeats the first load case of the stiffness study alone, so that its time and memory are the solver's own. */
async function repeatSolve(job, threads) {
  const loads = [{ strain: 0, path: `${scratch()}/load.nrrd` }];
  const { result, peak } = await withPeakMemory((onStart) =>
    new Engine({ threads, onStart }).run('homogenise', { ...job, loads, stressFree: undefined }),
  );
  return { ...result.loads[0], peak };
}

export async function benchGrains({ threads }) {
  const pipeline = pipelineOf(recipe, scratch(), { threads });
  const { engine } = pipeline.runtime;
  const [run, jobs] = [engine.run.bind(engine), new Map()];
  engine.run = (name, job, ...rest) => {
    jobs.set(name, job);
    return run(name, job, ...rest);
  };
  const times = { 'generating the grains': round((await timed(() => pipeline.specimen())).seconds) };
  for (const study of pipeline.recipe.studies) {
    const { result, seconds } = await timed(() => pipeline.study(study));
    if (result.status !== 'ok') throw new Error(`The study ${study.type} of the benchmark did not converge.`);
    times[study.type] = round(seconds);
  }
  const yardstick = median((await new Engine({ threads }).run('yardstick', { size, repeats: 9 })).seconds);
  const { seconds, iteration, peak } = await repeatSolve(jobs.get('homogenise'), threads);
  console.log('\n5,000 grains on 128³. An iteration should take at most 2.5 yardsticks, in 100 bytes a voxel.');
  console.table({
    'yardstick, ms': round(1000 * yardstick),
    'yardsticks an iteration': round(seconds / iteration / yardstick),
    iterations: iteration,
    'bytes a voxel': round(peak / size[0] ** 3),
    ...Object.fromEntries(Object.entries(times).map(([name, value]) => [`${name}, s`, value])),
  });
}
