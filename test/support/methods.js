// Linear solves by any scheme and solver, straight in the engine, and the cells of the papers on them.
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { cellGrid, gridSchema } from '../../app/studies/core/grid';
import { hasMixedControl, refusalOf, solvers } from '../../app/studies/shared/linear/methods';
import { discretise } from '../../app/studies/shared/linear/problem';
import { unitLoads } from '../../app/studies/shared/linear/unit-solves';
import { cell, speckle } from './cells.js';
import { hooke } from './closed-forms.js';
import { scratch } from './files.js';
import { mismatch } from './solve.js';

export const conductor = (value) => [0, 1, 2].map((row) => [0, 1, 2].map((column) => (row === column ? value : 0)));

/** A square of half the edge, for which Obnosov (1999) gives the conductivity. */
export const obnosovCell = (n) => cell([n, n, 1], (x, y) => Number(x < n / 2 && y < n / 2));
export const obnosov = (contrast) => Math.sqrt((1 + 3 * contrast) / (3 + contrast));

/** `moduli` has a matrix for each label. The result is the engine's, with the `history` of the readings. */
export async function solveCell(
  { size, values },
  moduli,
  method,
  { loads, spacing = [1, 1, 1], thermalStress, ...settings } = {},
) {
  const folder = scratch();
  const volume = join(folder, 'materials.nrrd');
  await writeVolume(volume, { size, type: 'uint8', values: values.map((label) => label + 1) });
  const grid = cellGrid(volume, spacing, size, gridSchema.parse({}));
  const strains = loads ?? [...moduli[0].keys()];
  const history = [];
  const solved = await new Engine({ threads: values.length > 4096 ? undefined : 1 }).run(
    'homogenise',
    {
      ...discretise(
        method,
        { grid, components: moduli[0].length === 6 ? 3 : 1, moduli, thermalStress },
        { kind: 'periodic' },
      ),
      ...{ precision: 'double', tolerance: 1e-10, accuracy: 1e-4, negligibleEnergy: 1e-9, maxIterations: 5000 },
      stressFree: hasMixedControl(method.solver) ? strains : undefined,
      loads: unitLoads(folder, strains),
      ...settings,
    },
    ({ trace, residual }) => trace && history.push({ ...trace, residual }),
  );
  const converged = solved.loads.every(({ status }) => status === 'converged');
  return { ...solved, history, converged, value: converged ? solved.moduli[strains[0]]?.[strains[0]] : NaN };
}

/** The steps until one changes the strain by less than 10⁻⁸ of the load, as the fixed-point papers count them. */
export function stepsToSettle({ history }, loadSize = 1) {
  return 1 + history.findIndex(({ change }) => change !== null && change < 1e-8 * loadSize) || Infinity;
}

export const schemeChoices = [
  ...['hex8', 'rotated', 'spectral', 'central', 'forward', 'staggered'].map((scheme) => ({ scheme })),
  { scheme: 'hex8', hourglass: 0.1 },
  { scheme: 'spectral', nyquist: 'kept' },
  { scheme: 'spectral', nyquist: 'dropped' },
];

export const threePhases = {
  stiffness: [
    { young: 1, poisson: 0.3 },
    { young: 2, poisson: 0.2 },
    { young: 4, poisson: 0.25 },
  ].map(hooke),
  conductivity: [1, 3, 8].map(conductor),
};

/** For each solver that takes the scheme, how far its moduli are from those of conjugate gradients. */
export async function disagreements(choice, property, size, seed, tolerance) {
  const solveBy = (solver) =>
    solveCell(
      speckle(size, 3, seed),
      threePhases[property],
      { ...choice, solver },
      { tolerance, spacing: [1, 1.5, 0.8] },
    );
  const { moduli: expected } = await solveBy('cg');
  const found = {};
  for (const solver of Object.keys(solvers)) {
    const method = { nyquist: 'stress-free', ...choice, solver };
    if (solver === 'cg' || refusalOf(method, { boundary: 'periodic', porous: false })) continue;
    const { converged, moduli } = await solveBy(solver);
    found[solver] = converged ? mismatch(moduli, expected) : Infinity;
  }
  return found;
}
