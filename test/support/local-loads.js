// Local loads on generated cells, with the averages that their dataset holds.
import { readVolume } from '../../app/engine/volume-file';
import { cell } from './cells.js';
import { solveStudies } from './grains.js';

/** The solid with λ = μ. */
export const equalLame = (mu) => ({ young: 2.5 * mu, poisson: 0.25 });

/** The study's result. `channel` gives one of the first load's averages, as a function of the steps from its centre. */
export async function localLoad(labels, materials, study, recipe) {
  const phases = materials.map((material) => ({ material }));
  const [result] = await solveStudies(labels, phases, [{ type: 'local-load', ...study }], recipe);
  const { files, description } = result.outcome.fields.dataset;
  const [{ values }, { channels, size, centre }] = [await readVolume(files[0].path), description];
  const channel =
    (name) =>
    (x = 0, y = 0, z = 0) =>
      values[
        channels.length * (((centre[2] + z) * size[1] + centre[1] + y) * size[0] + centre[0] + x) +
          channels.indexOf(name)
      ];
  const window = cell(size, () => 0).values;
  const steps = Array.from(window, (_, at) =>
    [1, size[0], size[0] * size[1]].map((stride, axis) => (Math.floor(at / stride) % size[axis]) - centre[axis]),
  );
  return { ...result, channel, steps };
}

/** Sixteen periods of unit length, each of two equal layers, under sin(πx/2) for |x| < 2. */
export function layeredBar(cellsInPeriod, study = {}) {
  const labels = cell([16 * cellsInPeriod, 1, 1], (x) => Number(x % cellsInPeriod >= cellsInPeriod / 2));
  const materials = [1, 10].map((young) => ({ young, poisson: 0 }));
  const load = { shape: 'sine', radius: 2 * cellsInPeriod, stress: 2, tolerance: 1e-9 };
  const shifts = { shifts: cellsInPeriod, period: [cellsInPeriod, 1, 1] };
  return localLoad(labels, materials, { ...load, ...shifts, ...study }, { voxelSize: 1 / cellsInPeriod });
}
