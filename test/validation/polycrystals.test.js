import { describe, expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { data, hasData } from '../support/files.js';
import {
  block,
  carbon,
  ferrite,
  fibreErrors,
  measuredGrains,
  partedGrains,
  solveStudies,
  unitCrystal,
} from '../support/grains.js';
import { pipelineOf } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const closed = 'Closed form';
const recomputed = 'Nguyen 2019, recomputed';

function generated(size, material, grains, studies) {
  return solveStudies(block(size), [{ material, orientation: { source: 'grains', ...grains } }], studies, {
    threads: 2,
  });
}

test('a cubic crystal that is turned by 30°', async () => {
  const phases = [{ material: unitCrystal, orientation: { source: 'fixed', angles: [30, 0, 0] } }];
  const [{ stiffness }] = await solveStudies(block([2, 2, 1]), phases, [{ type: 'stiffness', errorBudget: false }]);
  const [x, , , , , xy] = stiffness;
  validate("Cubic crystal at 30°: C₁₁, C₁₂, C₆₆ and C₁₆ in Mandel's form", {
    ...{ source: closed, expected: [3.75, 0.25, 2.5, -0.612372], absolute: 1e-6 },
    ours: [x[0], x[1], 2 * xy[5], Math.SQRT2 * x[5]],
  });
});

test('the bounds of sixty grains nest, with the solved value between them', async () => {
  const [{ orders, solved }] = await generated([32, 32, 32], unitCrystal, { count: 60 }, [
    { type: 'grain-bounds', order: 8 },
  ]);
  const shears = (wanted) => {
    const { lower, upper } = orders.find(({ order }) => order === wanted);
    return [lower.shear, upper.shear];
  };
  const bulks = orders.flatMap(({ lower, upper }) => [lower.bulk, upper.bulk]);
  validate('60 grains: both bulk bounds, at each order', {
    source: closed,
    expected: bulks.map(() => 5 / 3),
    ours: bulks,
    absolute: 1e-10,
  });
  validate('60 grains: shear bounds of order 0', {
    source: 'Reuss and Voigt',
    expected: [10 / 7, 1.6],
    ours: shears(0),
    absolute: 0.01,
  });
  validate('60 grains: shear bounds of order 2', {
    source: recomputed,
    expected: [1.483, 1.551],
    ours: shears(2),
    absolute: 0.01,
  });
  validate('60 grains: shear bounds of order 4', {
    source: recomputed,
    expected: [1.498, 1.536],
    ours: shears(4),
    absolute: 0.01,
  });
  const [lower, upper] = shears(8);
  const nested = [shears(4)[0], lower, solved.shear, upper, shears(4)[1]];
  expect(nested).toEqual(nested.toSorted((left, right) => left - right));
  validate('60 grains: solved shear modulus', {
    source: 'Self-consistent',
    expected: 1.516049,
    ours: solved.shear,
    absolute: 0.01,
  });
});

test('forty plane cells approach the exact shear modulus', async () => {
  const [bulks, shears] = [[], { lower: [], upper: [] }];
  for (let seed = 1; seed <= 40; seed++) {
    const study = { type: 'grain-bounds', order: 16, solved: false };
    const [result] = await generated([16, 16, 1], unitCrystal, { count: 60, texture: 'about-z', seed }, [study]);
    for (const side of ['lower', 'upper']) {
      const [x, y, , , , xy] = result[side].stiffness;
      bulks.push((x[0] + y[1] + 2 * x[1]) / 4);
      shears[side].push((x[0] + y[1] - 2 * x[1]) / 8 + xy[5] / 2);
    }
  }
  validate('Plane cells: both bulk bounds', {
    source: closed,
    expected: bulks.map(() => 2),
    ours: bulks,
    absolute: 1e-10,
  });
  const ours = Object.values(shears).map((values) => values.reduce((sum, value) => sum + value) / values.length);
  validate('Plane cells: both shear bounds, mean of 40', {
    source: closed,
    expected: [1.379796, 1.379796],
    ours,
    relative: 0.01,
  });
});

test('the checkerboard has the recomputed bounds', async () => {
  const { phases, recipe } = measuredGrains(unitCrystal, [
    [0, 0, 0],
    [45, 0, 0],
  ]);
  const board = cell([2, 2, 1], (x, y) => 1 + ((x + y) % 2));
  const [{ orders }] = await solveStudies(board, phases, [{ type: 'grain-bounds', order: 32, solved: false }], recipe);
  const table = {
    2: [1.333333, 1.388545, 1.394494, 1.452376],
    8: [1.348523, 1.364495, 1.402291, 1.418853],
    32: [1.354787, 1.3589, 1.40294, 1.407218],
  };
  for (const [wanted, expected] of Object.entries(table)) {
    const { lower, upper } = orders.find(({ order }) => order === Number(wanted));
    const sides = [lower.stiffness, upper.stiffness];
    const ours = [...sides.map(([x]) => (x[0] - x[1]) / 2), ...sides.map((stiffness) => stiffness[5][5])];
    validate(`Checkerboard: shear bounds of order ${wanted}`, { source: recomputed, expected, ours, absolute: 2e-5 });
  }
});

const cleaving = (cleavageRatio) => ({
  young: 1000,
  poisson: 0.3,
  crackEnergy: 1,
  cleavageNormal: [1, 0, 0],
  cleavageRatio,
});
const cut = (normal) => ({ type: 'crack-energy', normal, tolerance: 1e-3 });
const meanEnergy = (results) => results.reduce((sum, { energy }) => sum + energy, 0) / results.length;
const ernesti = 'Ernesti and Schneider 2022';

describe('the crack energy of 1024 plane grains', () => {
  const grains = { count: 1024, texture: 'about-z', rounding: 20 };
  const energy = async (material, normals) =>
    meanEnergy(await generated([192, 192, 1], material, grains, normals.map(cut)));

  /** The paper's mean of 14 runs: seven normals, each also with all grains turned by 90°. */
  async function meanOfRuns(ratio) {
    const angles = Array.from({ length: 7 }, (_, step) => (step * Math.PI) / 12);
    const normals = angles.map((angle) => [Math.cos(angle), Math.sin(angle), 0]);
    const turned = { ...cleaving(ratio), cleavageNormal: [0, 1, 0] };
    return ((await energy(cleaving(ratio), normals)) + (await energy(turned, normals))) / 2;
  }

  test('at a cleavage ratio of 10', async () => {
    const ours = await meanOfRuns(10);
    validateRange('Crack energy of 1024 plane grains, β = 10', { source: ernesti, ours, least: 1.3, most: 1.5 });
  });

  test('at a cleavage ratio of 50', async () => {
    validate('Crack energy of 1024 plane grains, β = 50, for which the paper prints no figure', {
      ...{ source: 'An independent calculation by its method, on other grains', expected: 1.54, relative: 0.01 },
      ours: await meanOfRuns(50),
    });
  });

  test.each([
    [10, 1.35],
    [50, 1.42],
  ])('is near that of the one sample that was recomputed, at a ratio of %i', async (ratio, recomputed) => {
    const energies = [];
    for (let seed = 1; seed <= 6; seed++) {
      const normals = [
        [1, 0, 0],
        [0, 1, 0],
      ];
      const cuts = await generated([192, 192, 1], cleaving(ratio), { ...grains, seed }, normals.map(cut));
      energies.push(...cuts.map(({ energy }) => energy));
    }
    const ours = energies.reduce((total, energy) => total + energy) / energies.length;
    // One cut scatters by a few per cent between samples.
    validate(`Mean of 12 cuts through six samples, β = ${ratio}`, {
      ...{ source: `${ernesti}, recomputed for one sample`, expected: recomputed, ours },
      relative: 0.075,
    });
  });

  test('levels off with the ratio', async () => {
    validate('The same at β = 100, against β = 50', {
      ...{ source: ernesti, relative: 0.01 },
      ...{ expected: await energy(cleaving(50), [[0, 1, 0]]), ours: await energy(cleaving(100), [[0, 1, 0]]) },
    });
  });
});

test('216 grains with a cleavage ratio of 10', async () => {
  const cuts = await generated([32, 32, 32], cleaving(10), { count: 216, rounding: 20 }, [
    cut([1, 0, 0]),
    cut([0, 1, 0]),
    cut([0, 0, 1]),
  ]);
  validateRange('Crack energy of 216 grains, β = 10', {
    source: ernesti,
    ours: meanEnergy(cuts),
    least: 4.6,
    most: 5.6,
  });
});

test('four grains of ferrite slip, and then part along their boundaries', async () => {
  const [plastic, elastic] = [await partedGrains(50), await partedGrains(50, { cubic: ferrite.cubic })];
  const source = 'Sharma et al. 2020';
  expect([plastic.parted, plastic.firstBetween]).toEqual([true, '1|4']);
  const boundaries = [...plastic.brokenBetween];
  expect(boundaries).toEqual(expect.arrayContaining(['1|4', '1|2']));
  validateRange('Four ferrite grains: those that break within', {
    source,
    ours: boundaries.filter((near) => !near.includes('|')).length,
    most: 0,
  });
  validateRange('Four ferrite grains: branches around grain 3', {
    source,
    ours: boundaries.filter((near) => /^[12]\|3$/.test(near)).length,
    least: 1,
  });
  validateRange('Four ferrite grains: strain at the peak, over that without slip', {
    source,
    ours: plastic.peakStrain / elastic.peakStrain,
    least: 1,
  });
});

test('simulated fibres point where they were put', async () => {
  const errors = await fibreErrors(96, 3);
  const source = 'The simulated fibres';
  validateRange('Fibres of radius 3.4: error of the worst fibre, in degrees', {
    source,
    ours: errors.worstFibre,
    most: 3,
  });
  validateRange('Fibres of radius 3.4: mean error of a voxel, in degrees', { source, ours: errors.meanVoxel, most: 3 });
  validate('Fibres of radius 3.4: orientation tensor', {
    source,
    expected: errors.exactTensor,
    ours: errors.tensor,
    absolute: 0.02,
  });
});

test.skipIf(!hasData)('FiberForm conducts and carries best along most of its fibres', async () => {
  const pipeline = pipelineOf({
    scan: { path: data('scans/fiberform-100/100_fiberform.tif'), voxelSize: '1.3 um' },
    segment: { method: 'threshold', values: [89] },
    phases: [
      { label: 0, name: 'resin', material: { young: 3000, poisson: 0.35, conductivity: 0.2 } },
      {
        label: 1,
        name: 'carbon',
        material: { ...carbon, conductivity: [1, 1, 10] },
        orientation: { source: 'fibres', radius: 4 },
      },
    ],
    studies: ['orientations', 'stiffness', 'conductivity'].map((type) => ({
      type,
      ...(type !== 'orientations' && { errorBudget: false }),
    })),
  });
  const outcomes = [];
  for (const study of pipeline.recipe.studies) outcomes.push(await pipeline.study(study));
  expect(outcomes.map(({ status }) => status)).toEqual(['ok', 'ok', 'ok']);
  const [
    {
      phases: [{ tensor }],
    },
    { stiffness },
    { conductivity },
  ] = outcomes.map(({ result }) => result);
  const strongest = (matrix) =>
    [0, 1, 2].reduce((most, axis) => (matrix[axis][axis] > matrix[most][most] ? axis : most));
  const axis = strongest(tensor);
  expect([strongest(stiffness), strongest(conductivity)]).toEqual([axis, axis]);
  const [{ fraction }, along] = [(await pipeline.phases())[1], tensor[axis][axis]];
  validateRange('FiberForm in resin: conductivity along its main axis', {
    ...{ source: 'Wiener bounds of its orientation tensor', ours: conductivity[axis][axis] },
    least: 1 / ((1 - fraction) / 0.2 + fraction * (1 - 0.9 * along)),
    most: (1 - fraction) * 0.2 + fraction * (1 + 9 * along),
  });
});
