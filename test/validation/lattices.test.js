import { expect, test } from 'vitest';
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { isotropicStiffness } from '../../app/mechanics/tensors';
import { cellGrid } from '../../app/studies/core/grid';
import { readVolume } from '../../app/engine/volume-file';
import {
  cubicDiagonal,
  densityOf,
  designPipeline,
  inspectPrint,
  numbersOf,
  octet,
  solveDesign,
  worstDiameterError,
} from '../support/designs.js';
import { scratch } from '../support/files.js';
import { validate, validateRange } from '../support/validation.js';

const paper = 'Lucarini et al. 2021';

/** A cell with cubic symmetry needs only two of the six load cases, which makes the fine grids affordable. */
async function solveCubic(design) {
  const { classes, blend, size, spacing, grid } = await designPipeline(design).specimen();
  const folder = scratch();
  const { moduli, loads } = await new Engine().run('homogenise', {
    model: {
      grid: { ...cellGrid(classes.path, spacing, size, grid), blend: blend.path, materialOfClass: [0, 1] },
      components: 3,
      moduli: [isotropicStiffness(1700, 0.4)],
    },
    ...{ hourglass: 0, precision: 'single', accuracy: 1e-3, negligibleEnergy: 1e-6, maxIterations: 5000 },
    loads: [0, 1].map((strain) => ({ strain, path: join(folder, `${strain}.nrrd`) })),
  });
  expect(loads.map(({ status }) => status)).toEqual(['converged', 'converged']);
  const [along, across] = moduli[0];
  return { young: ((along - across) * (along + 2 * across)) / (along + across), poisson: across / (along + across) };
}

// The method of Lucarini, Cobian, Voitus and Segurado (2021) recomputed on coarser grids, and their Table 1.
test.each([
  [48, 46.79, 0.002, 0.3146, 0.001],
  [64, 45.35, 0.002, 0.315, 0.001],
  [216, 45.76, 0.03, 0.314, 0.005],
])(
  'the cubic-diagonal cell on %i³ voxels has a modulus of %f MPa',
  async (resolution, young, share, poisson, apart) => {
    const found = await (resolution > 64 ? solveCubic : solveDesign)({ ...cubicDiagonal, resolution });
    const [name, source] = [
      `the cubic-diagonal cell on ${resolution}³`,
      resolution > 64 ? `${paper}, Table 1` : `${paper}, recomputed`,
    ];
    validate(`E of ${name} (MPa)`, { source, expected: young, ours: found.young, relative: share });
    validate(`ν of ${name}`, { source, expected: poisson, ours: found.poisson, absolute: apart });
  },
);

test("the octet's modulus is the same on 108³ and 162³ voxels", async () => {
  const [coarse, fine] = [
    await solveCubic({ ...octet, resolution: 108 }),
    await solveCubic({ ...octet, resolution: 162 }),
  ];
  validate('E of the octet on 108³ (MPa)', {
    source: 'The same on 162³',
    expected: fine.young,
    ours: coarse.young,
    relative: 0.02,
  });
});

test.each(['PV', 'VFG', 'VA', 'PFS', 'CS'])("the octet's %s map holds its density", async (densityMap) => {
  for (const resolution of [54, 162]) {
    const ours = await densityOf({ ...octet, resolution, densityMap });
    const absolute = resolution > 54 || densityMap.startsWith('V') ? 0.0015 : 0.008;
    validate(`Density of the octet's ${densityMap} map on ${resolution}³`, {
      source: paper,
      expected: 0.1,
      ours,
      absolute,
    });
  }
});

test("the octet's two Voigt maps differ by under 0.2 % in the mean voxel", async () => {
  const map = async (densityMap) =>
    (await readVolume((await designPipeline({ ...octet, resolution: 108, densityMap }).imported()).path)).values;
  const [analytic, fine] = [await map('VA'), await map('VFG')];
  const apart = analytic.reduce((total, value, voxel) => total + Math.abs(value - fine[voxel]), 0) / 255 / 108 ** 3;
  validateRange('Mean difference of the two Voigt maps', { source: paper, ours: apart, most: 0.002 });
});

const prints = [
  [9101, 'octet', [3, -2, 4]],
  [9102, 'bcc', [-5, 1, 2]],
  [9103, 'cubic-diagonal', [2, 4, -3]],
  [9104, 'kelvin', [-1, -4, 5]],
  [9105, 'fcc', [4, 3, 1]],
];

test.each(prints)(
  'seed %i: each lost strut of a noisy 3 × 3 × 3 %s lattice is found, and no other',
  async (seed, kind, turn) => {
    const design = { kind, cellSize: 3, cells: [3, 3, 3], strutDiameter: 0.4 };
    const print = { missing: 6, broken: 6, thin: 6, wavy: 6, pores: 10, powder: 60, turn, noise: 15 };
    const found = await inspectPrint({ seed, size: 160, design, print });
    for (const state of ['missing', 'broken', 'thin']) expect(numbersOf(found, state)).toEqual(found.truth[state]);
    validateRange(`Worst strut diameter of a printed ${kind} lattice (voxels off)`, {
      source: 'The simulated print',
      ours: worstDiameterError(found),
      most: 0.5,
    });
    expect(found.powder.count).toBe(60);
  },
);
