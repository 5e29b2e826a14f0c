// The cases of Sepe, Marfia and Sacco 2013, and closed forms.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cell, speckle, sphere } from '../support/cells.js';
import {
  attempt,
  fibreArray,
  ramps,
  reduced,
  sepeCell,
  sepeHourglass,
  sepeLoads,
  sepeMaterials,
  sepeStresses,
} from '../support/fast-models.js';
import { expectClose, expectWithin, nitinol, polymer } from '../support/laws.js';
import { aluminium, ceramic, confined, curveGap, load, loadProject, runLoad, stresses } from '../support/loading.js';

describe('the first cell of the paper', () => {
  const alongEdges = { x: [4, 8], y: [5, 13] };

  test('the full field gives 2.83 MPa', async () => {
    expectWithin(await sepeStresses(load, sepeCell(1), {}), [2.83, 2.53, 2.51], 0.01);
  });

  test.each([
    ['uniform', {}, [4.62, 4.42, 4.46], 0.015, sepeCell(1)],
    ['nonuniform', { subsets: 1 }, [2.93, 2.693, 2.789], 0.02, sepeCell(1, [0, 0])],
    ['nonuniform', { subsets: 1 }, [4.589, 4.409, 4.445], 0.02, sepeCell(2)],
    ['nonuniform', { cuts: alongEdges }, [2.836, 2.561, 2.529], 0.02, sepeCell(2)],
    ['piecewise', { cuts: alongEdges }, [2.836, 2.597, 2.622], 0.02, sepeCell(2)],
  ])('the %s method with %j gives %j', async (method, layout, expected, tolerance, pixels) => {
    expectWithin(
      await sepeStresses(reduced, pixels, { method, modes: 'linear', hourglass: sepeHourglass, ...layout }),
      expected,
      tolerance,
    );
  });

  test('in plane strain, as the text has it, the stresses are the recomputed ones', async () => {
    const slice = 'plane-strain';
    expectWithin(await sepeStresses(load, sepeCell(1), { slice }, 3), [9.295, 15.02, 14.98], 0.02);
    expectWithin(
      await sepeStresses(reduced, sepeCell(1), { slice, method: 'uniform' }, 3),
      [10.52, 16.43, 16.46],
      0.02,
    );
  });

  test.each([{}, { modes: 'linear' }, { method: 'piecewise' }])(
    'automatic subsets with %j come within 0.05 of the full field',
    async (settings) => {
      const { labels, recipe } = sepeCell(2);
      const study = { ...settings, slice: 'plane-stress', path: sepeLoads[0], check: true };
      expect((await reduced(labels, sepeMaterials(), study, recipe)).check.error).toBeLessThan(0.05);
    },
  );
});

test.each([
  ['uniform', 'periodic'],
  ['piecewise', 'mirror'],
  ['nonuniform', 'periodic'],
])('before yield the %s method is exact on a %s cell, under a warming too', async (method, boundary) => {
  const materials = [{ ...aluminium, expansion: 23e-6 }, { ...ceramic, expansion: 5e-6 }, 'void'];
  const labels = speckle([5, 4, 3], 5);
  labels.values = labels.values.map((label) => label % 3);
  const study = { boundary, tolerance: 1e-6, path: [{ strain: { xx: 1e-4, yz: 5e-5 }, temperature: 296, steps: 1 }] };
  const subsets = method === 'uniform' ? undefined : 3;
  const [fast, full] = [
    await reduced(labels, materials, { ...study, method, subsets, hourglass: 1 }),
    await load(labels, materials, study),
  ];
  expect(curveGap(fast, full)).toBeLessThan(2e-5);
  expectWithin(fast.last.strain, full.last.strain, 0, 1e-8);
});

test('a subset for each voxel gives the full field, with its local fields', async () => {
  const [labels, materials] = [speckle([3, 3, 3], 2), [aluminium, ceramic]];
  const study = { scheme: 'rotated', tolerance: 1e-6, path: ramps(0.01, 2, 10), savedSteps: 3 };
  const fast = await reduced(labels, materials, {
    ...study,
    method: 'piecewise',
    cuts: { x: [1, 2], y: [1, 2], z: [1, 2] },
  });
  const full = await load(labels, materials, study);
  expect(curveGap(fast, full)).toBeLessThan(1e-4);
  for (const name of ['von-mises', 'plastic-strain', 'displacement']) {
    const expected = [...(await full.field(name, 1))];
    expectWithin([...(await fast.field(name, 1))], expected, 0, 1e-3 * Math.max(...expected));
  }
});

test.each([
  ['a creeping polymer', polymer, {}],
  ['a sheet of metal', aluminium, { slice: 'plane-stress' }],
])('a uniform cell of %s follows its law', async (_, material, more) => {
  const [labels, study] = [cell([4, 4, 1], () => 0), { ...more, path: ramps(0.03, 2, 10), tolerance: 1e-6 }];
  const [fast, full] = [
    await reduced(labels, [material], { ...study, method: 'nonuniform' }),
    await load(labels, [material], study),
  ];
  expect(curveGap(fast, full)).toBeLessThan(1e-4);
  expectWithin(fast.last.strain, full.last.strain, 0, 1e-6);
});

describe('shape memory', () => {
  test('NiTi in shear transforms and returns at the closed-form stresses', async () => {
    const path = [85.3, 85.46, 113.7, 40.96, 40.83, 12.58].map((xy) => ({ stress: { xy }, steps: 1 }));
    const { steps } = await reduced(
      cell([2, 2, 2], () => 0),
      [nitinol],
      { path, temperature: 313 },
    );
    const sizes = steps.map(({ phases }) => Math.sqrt(1.5) * phases[0].plasticStrain);
    expectWithin(
      [0, 2, 3, 5].map((step) => sizes[step]),
      [0, 0.04, 0.04, 0],
      1e-6,
      1e-9,
    );
    expect(Math.min(sizes[1], 0.04 - sizes[4])).toBeGreaterThan(1e-5);
  });

  test('NiTi in aluminium follows the full field through shearing and heating', async () => {
    const materials = [{ young: 70_000, poisson: 0.33, yieldStress: 245, hardening: 85 }, nitinol];
    const path = [
      [0.015, 280],
      [0.01285, 280],
      [0, 400],
    ].map(([xy, temperature]) => confined({ xy }, { temperature, steps: 15 }));
    const study = [fibreArray(24, 0.2), materials, { path, temperature: 280, savedSteps: 0 }];
    const [fast, full] = [await reduced(...study), await load(...study)];
    const transformed = ({ steps }) => [14, 29, 44].map((step) => steps[step].phases[1].plasticStrain);
    expect(transformed(full)[0]).toBeGreaterThan(0.01);
    expectWithin(transformed(fast), transformed(full), 0.05, 1e-6);
    const shear = (result) => stresses(result, 5);
    expectClose(shear(fast), shear(full), 0.05 * full.peakStress);
  });
});

test('the training is kept through a new history and a new yield stress, but not a new modulus', async () => {
  const path = loadProject(sphere(8, 0.3), [aluminium, ceramic], { type: 'reduced-model', subsets: 4 });
  const trainings = async (change) => {
    const recipe = JSON.parse(readFileSync(path, 'utf8'));
    change(recipe.phases[0].material, recipe.studies[0]);
    writeFileSync(path, JSON.stringify(recipe));
    const { peakStress } = await runLoad(path);
    return [
      readdirSync(join(dirname(path), 'project.cache')).filter((name) => name.startsWith('train')).length,
      peakStress,
    ];
  };
  const [, before] = await trainings(() => undefined);
  const [count, after] = await trainings((metal, study) => {
    metal.yieldStress = 100;
    study.preset = { test: 'compression' };
  });
  expect([count, after < 0.9 * before]).toEqual([1, true]);
  expect((await trainings((metal) => (metal.young = 60_000)))[0]).toBe(2);
});

test('the error that it states is the gap to the load study', async () => {
  const [labels, materials, path] = [sphere(10, 0.3), [aluminium, ceramic], ramps(0.01, 3, 10)];
  const fast = await reduced(labels, materials, { method: 'uniform', path, check: true, checkedSteps: 12 });
  const full = await load(labels, materials, { path: path.slice(0, 2) });
  expectWithin(fast.check.error, curveGap({ steps: fast.steps.slice(0, 15) }, full), 1e-6);
  expect(fast.warnings.join(' ')).toMatch(/off the full field/);
});

test('a stress beyond the limit load ends the study', async () => {
  const study = { type: 'reduced-model', method: 'uniform', preset: { stress: 400 } };
  const { status, warnings } = await attempt(sphere(8, 0.2), [{ ...aluminium, hardening: 0 }, 'void'], study);
  expect([status, warnings[0]]).toEqual(['not-converged', expect.stringMatching(/limit load/)]);
});
