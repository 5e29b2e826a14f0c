// Two and three ranks against one, on grids that they do not divide evenly.
import { beforeAll, describe, expect, test } from 'vitest';
import { aluminium, ceramic, curveGap } from '../support/loading.js';
import { askew, buildMpiModule, gap, hasMpi, solveOn } from '../support/ranks.js';
import { validate } from '../support/validation.js';

const solids = [
  { ...aluminium, conductivity: 120, expansion: 23e-6 },
  { ...ceramic, conductivity: 20, expansion: 8e-6 },
  'void',
];
const glass = [{ young: 70_000, poisson: 0.2, crackEnergy: 0.01 }, { ...ceramic, crackEnergy: 0.04 }, 'void'];
const [small, fine] = [askew([15, 12, 17]), askew([29, 24, 34])];
const boxels = { grid: { boxel: 2 } };

/** `differences(several, one)` are relative. */
async function compare(name, problem, differences) {
  const one = await solveOn(1, ...problem);
  const gaps = [];
  for (const count of [2, 3]) {
    const several = await solveOn(count, ...problem);
    expect(several.ranks).toBe(count);
    gaps.push(...(await differences(several, one)));
  }
  validate(name, { source: 'one rank', expected: 0, ours: Math.max(...gaps), absolute: 1e-5 });
}

const ofField = async (name, several, one) => gap(await several.field(name), await one.field(name));

describe.skipIf(!hasMpi)('ranks', () => {
  beforeAll(buildMpiModule);

  test.each([
    [
      'Stiffness of 83 × 79 × 85 voxels, from a coarse start, two threads a rank',
      'stiffness',
      askew([83, 79, 85]),
      {},
      { threads: 2 },
    ],
    ['Stiffness, mirror, calibrated boxels', 'stiffness', fine, { boundary: 'mirror' }, boxels],
    ['Stiffness, rotated scheme, double precision', 'stiffness', small, { scheme: 'rotated', tolerance: 1e-8 }, {}],
    ['Specimen along z', 'apparentModulus', small, { boundary: 'specimen' }, {}],
    ['Conductivity, boxels', 'conductivity', fine, { type: 'conductivity' }, boxels],
    ['Thermal expansion', 'expansion', small, { type: 'expansion', errorBudget: undefined }, {}],
  ])('%s', (name, key, labels, study, recipe) =>
    compare(name, [labels, solids, { type: 'stiffness', errorBudget: false, ...study }, recipe], (several, one) => [
      gap([several[key]].flat(), [one[key]].flat()),
    ]),
  );

  const along = (strain) => ({ path: [{ strain, steps: 3 }], savedSteps: 2, tolerance: 1e-6 });
  test.each([
    ['Yielding, single precision', small, { ...along({ zz: 0.008 }), tolerance: 1e-5 }, {}],
    ['Yielding, specimen along z', small, { ...along({ zz: 0.008 }), boundary: 'specimen' }, {}],
    ['Yielding, hex8, mirror', small, { ...along({ xx: 0.006 }), scheme: 'hex8', boundary: 'mirror' }, {}],
    [
      'Yielding in shear, reflected boxels',
      askew([16, 14, 14]),
      { ...along({ xz: 0.004 }), boundary: 'mirror' },
      boxels,
    ],
    ['Yielding at finite strain', small, { ...along({ zz: 0.02 }), finiteStrain: true }, {}],
  ])('%s', (name, labels, study, recipe) =>
    compare(name, [labels, solids, study, recipe], async (several, one) => [
      curveGap(several, one),
      await ofField('displacement', several, one),
    ]),
  );

  test.each([
    ['Crack across z, mirror', small, { direction: 'z', boundary: 'mirror' }, {}],
    ['Crack along z, specimen, boxels', fine, { direction: 'y', boundary: 'specimen' }, boxels],
    [
      'Crack by gradient damage',
      askew([10, 9, 11]),
      { direction: 'x', model: 'gradient-damage', partedBelow: 0.5 },
      {},
    ],
  ])('%s', (name, labels, study, recipe) =>
    compare(
      name,
      [labels, glass, { type: 'fracture', savedSteps: 2, tolerance: 1e-6, ...study }, { voxelSize: 0.01, ...recipe }],
      (several, one) => [curveGap(several, one), gap([several.crackArea], [one.crackArea])],
    ),
  );

  test('a crack at the default tolerance', () =>
    compare(
      'A crack at the default tolerance',
      [small, glass, { type: 'fracture', direction: 'x', savedSteps: 2 }, { voxelSize: 0.01 }],
      (several, one) => [curveGap(several, one), gap([several.crackArea], [one.crackArea])],
    ));
});
