// Boxels of 4³ voxels with the default settings and without their fallback on the voxels, against the same scans at full resolution.
import { beforeAll, describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { gyroid, writeRaw } from '../support/cells.js';
import { berea, cement, data, hasData, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { validate } from '../support/validation.js';

const porous = (solid = 1) => [
  { label: 0, material: 'void' },
  { label: solid, material: { young: 1000, poisson: 0.3 } },
];
const smooth = { op: 'gaussian', sigma: 1 };
const crop = (from, size) => ({ op: 'crop', from: [from, from, from], size });
const bone = { scan: { path: data('scans/trabecular-bone-200') }, phases: porous() };
const sand = {
  scan: { path: data('scans/sand-200/sand_200x200x100_uint8.raw'), raw: { size: [200, 200, 100], type: 'uint8' } },
  phases: porous(),
};

const scans = {
  cement: { scan: { path: cement }, phases: porous() },
  'cement, cropped to sides that 4 does not divide': {
    scan: { path: cement },
    prepare: [crop(0, [127, 122, 113])],
    phases: porous(),
  },
  'cast iron': {
    scan: { path: data('scans/cast-iron-100/ggg40_100.raw'), raw: { size: [100, 100, 100], type: 'uint8' } },
    segment: { method: 'labels' },
    phases: [
      { label: 87, material: { young: 39700, poisson: 0.2225 } },
      { label: 182, material: { young: 210000, poisson: 0.3 } },
    ],
  },
  sand: { ...sand, prepare: [smooth] },
  'sand, cropped so': { ...sand, prepare: [smooth, crop(5, [150, 162, 90])] },
  bone: { ...bone, prepare: [smooth] },
  'bone, cropped so': { ...bone, prepare: [smooth, crop(30, [150, 147, 135])] },
  'bone, less its last slices': { ...bone, prepare: [smooth, crop(0, [198, 195, 189])] },
  // A few struts carry these two, and touch by a few voxels where the cell repeats.
  'a corner of the bone': { ...bone, prepare: [smooth, crop(0, [140, 150, 126])] },
  'a side of the bone': { ...bone, prepare: [smooth, { op: 'crop', from: [50, 40, 70], size: [150, 160, 126] }] },
  sandstone: {
    scan: { path: berea },
    prepare: [crop(0, [256, 256, 256])],
    segment: { method: 'labels' },
    phases: porous(255),
  },
};

const diagonalOf = ({ stiffness }) => stiffness.map((row, entry) => row[entry]);
const hasFallenBack = ({ grid }) => String(grid.calibration?.checkCells) === String(grid.voxels);

function compare(name, recipeIn) {
  const solved = {};
  beforeAll(async () => {
    const folder = scratch();
    const run = async (grid, errorBudget) => {
      const recipe = { ...recipeIn(folder), grid, studies: [{ type: 'stiffness', errorBudget }] };
      return (await runProject(pipelineOf(recipe, folder))).results.studies.stiffness;
    };
    solved.fine = await run({ boxel: 1 }, false);
    solved.alone = await run({ boxel: 4, boxelsOnly: true }, true);
    solved.usual = await run({ boxel: 4 }, true);
  }, 1_200_000);

  // The other causes, such as the threshold, would widen the range without bearing on this comparison.
  test.each(['usual', 'alone'])('%s, has a range for the boxels and the solver that holds the truth', (kind) => {
    const { errorBudget } = solved[kind];
    const parts = errorBudget.parts.filter(({ cause }) => ['boxels', 'solver'].includes(cause));
    const [down, up] = [0, 1].map((side) => Math.hypot(...parts.map(({ reach }) => reach[side])));
    diagonalOf(solved.fine).forEach((exact, entry) => {
      const { low, high, value } = errorBudget.ranges[entry];
      expect(exact).toBeGreaterThan(Math.max(low, value * (1 - down)));
      expect(exact).toBeLessThan(Math.min(high, value * (1 + up)));
    });
  });

  test('is within 3 %, and within 8 % on the boxels alone where they doubt themselves', () => {
    const { fine, usual, alone } = solved;
    const check = (title, result, relative) =>
      validate(`Diagonal stiffness ${title}: ${name}`, {
        ...{ source: 'Full resolution', relative },
        ...{ expected: diagonalOf(fine), ours: diagonalOf(result) },
      });
    expect(hasFallenBack(alone)).toBe(false);
    if (!hasFallenBack(usual)) return check('on boxels of 4³ alone', alone, 0.03);
    check('on boxels of 4³ alone, which are in doubt', alone, 0.08);
    check('after their fallback on the voxels', usual, 0.03);
  });
}

describe.each([128, 126])('a gyroid of %i³ voxels', (side) =>
  compare(`a gyroid of ${side}³`, (folder) => ({
    scan: writeRaw(folder, gyroid(side)),
    segment: { method: 'labels' },
    phases: porous(),
  })),
);

describe.skipIf(!hasData).each(Object.keys(scans))('%s', (name) => compare(name, () => scans[name]));
