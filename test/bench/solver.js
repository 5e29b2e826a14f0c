import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { readVolume, writeVolume } from '../../app/engine/volume-file';
import { gyroid } from '../support/cells.js';
import { hooke } from '../support/closed-forms.js';
import { cement, hasData, noData, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { runFans } from './fans.js';
import { round, solvedLoads, withPeakMemory, yardstickOf } from './measure.js';

const tolerance = 1e-5;

/** `boxel` is the edge of the laminate boxels. Label 0 is empty. */
export async function runEngine(
  { size, values },
  material,
  { loads, threads, boundary, boxel = 1, iterations = 5000 },
) {
  const folder = scratch();
  const volume = join(folder, 'materials.nrrd');
  await writeVolume(volume, { size, type: 'uint8', values });
  const grid = {
    volume,
    spacing: [1, 1, 1],
    cells: size.map((length) => length / boxel),
    mixing: 'laminate',
    poreMixing: 'calibrated',
    exponent: 1,
    normals: 'plane-fit',
    padding: 1,
  };
  const job = {
    model: { grid, components: 3, moduli: [hooke(material)] },
    ...{
      hourglass: 1,
      precision: 'single',
      tolerance,
      accuracy: 1e-4,
      negligibleEnergy: 1e-6,
      maxIterations: iterations,
    },
    boundary,
    loads: Array.from({ length: loads }, (_, strain) => ({ strain, path: join(folder, `${strain}.nrrd`) })),
  };
  const { result, seconds, peak } = await withPeakMemory((onStart) =>
    new Engine({ threads, onStart }).run('homogenise', job),
  );
  if (result.loads.some(({ status }) => status !== 'converged' && status !== 'iteration-limit'))
    throw new Error('A solve of the benchmark did not converge.');
  const total = (key) => solvedLoads(result.loads, result.cyclic).reduce((sum, load) => sum + load[key], 0);
  return {
    seconds,
    peak,
    iterations: total('iteration'),
    perIteration: total('seconds') / total('iteration'),
    c11: result.moduli[0][0],
  };
}

export async function segmentedCement() {
  return readVolume((await pipelineOf({ scan: { path: cement } }).segmented()).path);
}

export async function benchSolver({ fans, threads }) {
  const unit = { young: 1, poisson: 0.3 };
  const cases = [
    { name: 'gyroid 128³, one load', labels: () => gyroid(128), material: unit, loads: 1 },
    { name: 'gyroid 128³, mirror', labels: () => gyroid(128), material: unit, loads: 1, boundary: { kind: 'mirror' } },
    { name: 'gyroid 256³, one load', labels: () => gyroid(256), material: unit, loads: 1 },
    { name: 'gyroid 256³, mirror', labels: () => gyroid(256), material: unit, loads: 1, boundary: { kind: 'mirror' } },
    ...(hasData
      ? [{ name: 'cement-128, six loads', labels: segmentedCement, material: { young: 20000, poisson: 0.2 }, loads: 6 }]
      : []),
  ];
  const rows = {};
  for (const { name, labels: make, material, loads, boundary } of cases) {
    const labels = await make();
    const yardstick = await yardstickOf(labels.size, threads);
    const describe = ({ seconds, peak, iterations, perIteration, c11 }) => ({
      'yardstick, ms': round(1000 * yardstick),
      'yardsticks an iteration': round(perIteration / yardstick),
      iterations,
      'solution, s': round(seconds),
      'bytes a voxel': round(peak / labels.values.length),
      'C₁₁': Number(c11.toPrecision(7)),
    });
    rows[name] = describe(await runEngine(labels, material, { loads, threads, boundary }));
    if (fans && !boundary)
      rows[`${name}, FANS`] = describe(await runFans(fans, labels, ['void', material], { loads, tolerance, threads }));
  }
  console.log(`\nLinear elasticity, hex8, to a relative residual of ${tolerance} in each program's own norm`);
  console.table(rows);
  if (!hasData) console.log(noData);
  if (!fans) console.log('FANS was not measured. Give its executable with: npm run bench -- --fans PATH');
}
