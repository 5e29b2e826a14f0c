// The cases of Lahellec, Mazerolle and Michel 2004: square arrays of fibres in plane strain.
import { expect, test } from 'vitest';
import { cell, sphere } from '../support/cells.js';
import { attempt, fibreArray, meanField } from '../support/fast-models.js';
import { expectWithin, filledRubber } from '../support/laws.js';
import { confined, curveGap, load } from '../support/loading.js';
import { compressibleCases, fractions, incompressibleCases, isochoricPull, times } from '../support/rubber-arrays.js';

const model = 'second-order';
const arrays = { S9: fibreArray(400, fractions.S9), S4: fibreArray(400, fractions.S4) };
const along = (strain, steps = 40) => ({ model, path: [confined(strain, { steps })] });

test('equal phases give the closed forms of the law', async () => {
  const run = (strain, more) =>
    meanField(fibreArray(16, 0.25), [times(1), times(1)], { ...along(strain, 200), ...more });
  const [pulled, sheared] = [await run({ xx: 1 }), await run({ xy: 0.5 })];
  expectWithin([pulled.work, ...pulled.last.stress.slice(0, 2)], [2.351416, 4.05362, 1.94638], 1e-5);
  expectWithin([sheared.work, ...[0, 1, 5].map((entry) => sheared.last.stress[entry])], [2, -2, -2, 4], 1e-5);
  const held = await run({ xy: 0.5 }, { compressibility: 'incompressible' });
  expectWithin([held.work, held.last.stress[5]], [2, 4], 1e-5);
});

test.each(compressibleCases)(
  'the compressible %s at %j has the recomputed energy and stresses',
  async (array, strain, energy, stresses) => {
    const { work, last } = await meanField(arrays[array], [times(1), times(20)], along(strain));
    expectWithin(
      [work, ...Object.keys(stresses).map((entry) => last.stress[entry])],
      [energy, ...Object.values(stresses)],
      0.01,
    );
  },
);

test.each(incompressibleCases)(
  'the incompressible %s has the recomputed energies and slopes',
  async (array, expected) => {
    const materials = [times(1, 1e4), times(20, 1e4)];
    const sheared = await meanField(arrays[array], materials, along({ xy: 0.5 }));
    const path = isochoricPull(60);
    const { work, last, incompressible } = await meanField(arrays[array], materials, { model, path });
    expect(incompressible).toBe(true);
    expectWithin([sheared.work, sheared.last.stress[5], work, last.stress[0] - last.stress[1] / 4], expected, 0.01);
  },
);

test.each([1 / 9, 1 / 4])(
  'in tension to three times its length, %f of fibres are within 0.02 of the full field',
  async (fraction) => {
    const { check, warnings } = await meanField(fibreArray(31, fraction), [times(1), times(20)], {
      ...along({ xx: 2 }, 20),
      check: true,
    });
    expect([check.steps.length, warnings]).toEqual([20, []]);
    expect(check.error).toBeLessThan(0.02);
  },
);

test('a filled rubber that keeps its volume has the closed-form tension', async () => {
  const path = [0.1, 0.5, 1].map((xx) => ({ strain: { xx }, steps: 2 }));
  const { steps } = await meanField(
    cell([4, 4, 4], () => 0),
    [{ ...filledRubber, bulk: 1e7 }],
    { model, path },
  );
  expectWithin(
    [1, 3, 5].map((step) => steps[step].stress[0]),
    [0.760731, 1.99991, 3.678186],
    0,
    1e-5,
  );
});

test('three phases in layers start as the exact laminate', async () => {
  const [labels, materials] = [
    cell([3, 3, 10], (_x, _y, z) => Math.max(0, Math.floor(z / 2) - 2)),
    [times(1), times(5), times(20, 1)],
  ];
  const path = [confined({ xx: 1e-4, zz: 2e-4, xz: 1e-4 }, { steps: 1 })];
  const exact = await load(labels, materials, { path, tolerance: 1e-8 });
  expect(curveGap(await meanField(labels, materials, { model, path }), exact)).toBeLessThan(1e-4);
});

test('glass beads stiffen a nearly incompressible rubber as a dilute suspension does', async () => {
  const materials = [times(0.25, 2000), { young: 70_000, poisson: 0.2 }];
  const { steps, incompressible } = await meanField(sphere(24, 0.23), materials, { model, preset: { strain: 0.5 } });
  // Einstein's 1 + 2.5 c, for 5 % of rigid spheres.
  expect(incompressible).toBe(true);
  expectWithin(steps[0].stress[2] / (1.025 - 1.025 ** -2) / (0.5 + 0.5 / 1.025), 1.13, 0.04);
});

test('rigid fibres stop the estimate before they fill the cell, and it says why', async () => {
  const { status, warnings } = await attempt(fibreArray(16, 0.25), [times(1), times(1e6)], along({ xx: -0.8 }, 10));
  expect([status, warnings[0]]).toEqual(['not-converged', expect.stringMatching(/unstable|pressed flat/)]);
});
