// The cases of Cheng, Danas, Constantinescu and Kondo 2017, in units of the yield stress.
import { expect, test } from 'vitest';
import { cell, sphere } from '../support/cells.js';
import { attempt, chengMetal, followModel, meanField, ramps } from '../support/fast-models.js';
import { expectWithin } from '../support/laws.js';
import { aluminium } from '../support/loading.js';

const model = 'porous-cyclic';
const run = (metal, porosity, path, shape) => followModel({ model }, [metal, 'void'], porosity, path, shape);
/** So stiff that the pores do not change before it yields. */
const rigid = chengMetal({ young: 1e12 });
const peaks = (steps, ...cycles) => cycles.map((cycle) => steps[40 * (cycle - 1) + 9]);

test.each([
  [0.05, 1.99715, 0.92339],
  [0.01, 3.07011, 0.9811],
  [0.001, 4.60517, 0.99607],
])('a porosity of %f yields at the closed-form stresses', async (porosity, hydrostatic, uniaxial) => {
  const end = async (strain) => (await run(rigid, porosity, [{ strain }])).at(-1).stress;
  expectWithin(
    [(await end({ xx: 1e-11, yy: 1e-11, zz: 1e-11 }))[0], (await end({ xx: 1e-11 }))[0]],
    [hydrostatic, uniaxial],
    0,
    1e-5,
  );
});

test('the yield surface of spheres is the closed form', async () => {
  const [f, metal] = [0.05, chengMetal({ young: 1e12 })];
  const q = (1 - f) / (Math.sqrt(f) * Math.log(1 / f));
  for (const mean of [0, 0.3, 2]) {
    const { stress } = (
      await run(metal, f, [{ stressRatio: { xx: mean, yy: mean, zz: mean, xy: 1 }, extension: 2e-11 }])
    ).at(-1);
    expectWithin((1 + (2 * f) / 3) * 3 * stress[5] ** 2 + 2.25 * f * (q * stress[0]) ** 2, (1 - f) ** 2, 1e-8);
  }
});

test('the elastic and the kinematic moduli are the closed forms', async () => {
  const slopes = async (metal, strain, entry) => {
    const [before, last] = (await run(metal, 0.05, [{ strain }])).slice(-2);
    const change = (part) => part(last)[entry] - part(before)[entry];
    const [stress, back] = [change((step) => step.stress), 0.95 * change((step) => step.phases[0].backStress)];
    return [stress, back].map((value) => value / change((step) => step.strain));
  };
  const swelling = (size) => ({ xx: size, yy: size, zz: size });
  const [[bulk], [shear], [young]] = await Promise.all(
    [swelling(1e-8), { xy: 1e-8 }, { xx: 1e-8 }].map((strain, load) =>
      slopes(chengMetal(), strain, load === 1 ? 5 : 0),
    ),
  );
  expectWithin([bulk / 3, shear / 2, young], [219.653, 104.849, 271.37], 1e-5);
  const hardening = chengMetal({ young: 1e12, kinematic: 10 });
  const [[, backBulk], [, backShear]] = [
    await slopes(hardening, swelling(1e-8), 0),
    await slopes(hardening, { xy: 1e-8 }, 5),
  ];
  expectWithin([backShear / 2, backBulk / 3], [3.06452, 84.4444], 1e-5);
});

test.each([
  [{}, [0.923, 0.9227, 0.9219], [0.05308, 0.05341, 0.05415, 0.05677]],
  [{ young: 1000 }, [0.923, 0.9229, 0.9226], [0.05316, 0.05327, 0.0535, 0.05432]],
  [{ kinematic: 10 }, [1.3253, 1.306, 1.2655], [0.05248, 0.05303, 0.0536, 0.05452]],
  [{ exponent: 10 }, [1.2014, 1.7098, 1.9123], [0.05301, 0.05348, 0.05483, 0.06014]],
  [{ exponent: 10, kinematic: 10 }, [1.5914, 2.0696, 2.2436], [0.05252, 0.05344, 0.05501, 0.06067]],
])('a hundred cycles of %j ratchet as recomputed', async (metal, stresses, porosities) => {
  const steps = await run(chengMetal(metal), 0.05, ramps(0.05, 199, 20));
  expectWithin(
    peaks(steps, 1, 10, 30).map(({ stress }) => stress[0]),
    stresses,
    0.005,
  );
  expectWithin(
    peaks(steps, 1, 10, 30, 100).map(({ porosity }) => porosity),
    porosities,
    0,
    1.5e-4,
  );
});

test('between zero and tension, the porosity dips before it grows', async () => {
  const path = ramps(0.05, 199, 20).map((ramp) => ({ ...ramp, strain: { xx: Math.max(0, ramp.strain.xx) } }));
  const steps = await run(chengMetal({ kinematic: 10 }), 0.05, path);
  expectWithin(
    peaks(steps, 1, 5, 100).map(({ porosity }) => porosity),
    [0.05248, 0.05219, 0.0538],
    0,
    1.5e-4,
  );
});

test('the ratcheting does not come from the size of the steps', async () => {
  const metal = { ...aluminium, powerHardening: { modulus: 400, exponent: 0.4 } };
  const growth = async (steps) => (await run(metal, 0.02, ramps(0.02, 21, steps))).at(-1).porosity - 0.02;
  expectWithin(await growth(2), await growth(200), 0.002);
});

test('pores lengthen along the pull, whichever way that points', async () => {
  const { last: straight } = await meanField(sphere(16, 0.2), [aluminium, 'void'], {
    model,
    preset: { strain: 0.004 },
  });
  const preset = { direction: [1, 2, 2], strain: 0.004 };
  const { last: oblique } = await meanField(sphere(16, 0.2), [aluminium, 'void'], { model, preset });
  expectWithin(oblique.pore.axes[2].map(Math.abs), [1 / 3, 2 / 3, 2 / 3], 0.002);
  expect(straight.pore.radii[0]).toBeLessThan(0.99);
  expectWithin(oblique.pore.radii, straight.pore.radii, 1e-4);
});

test('flat pores have the elastic moduli that Mori–Tanaka gets by another quadrature', async () => {
  const labels = cell([30, 30, 30], (x, y, z) => Number(Math.hypot(x - 15, (y - 15) * 1.5, (z - 15) * 3) < 12));
  const path = [{ strain: { xx: 1e-7, zz: 2e-7, yz: 1e-7, xy: 3e-7 }, steps: 1 }];
  const [porous, classical] = await Promise.all(
    [model, 'mori-tanaka'].map((name) => meanField(labels, [aluminium, 'void'], { model: name, path })),
  );
  expectWithin(porous.inclusions[0].shape.radii, [1, 2, 3], 0.1);
  expectWithin(porous.last.stress, classical.last.stress, 1e-4, 1e-9);
});

test('without pores it is von Mises plasticity with mixed hardening', async () => {
  const metal = { ...aluminium, kinematicHardening: 3000 };
  const { last } = await meanField(
    cell([4, 4, 4], () => 0),
    [metal],
    { model, preset: { strain: 0.02 } },
  );
  expectWithin(last.stress[2], 200 + (4000 * (0.02 - 200 / 70_000)) / (1 + 4000 / 70_000), 1e-8);
});

test('a stress that the porous metal cannot carry ends the study', async () => {
  const { status, warnings } = await attempt(sphere(16, 0.2), [{ ...aluminium, hardening: 0 }, 'void'], {
    model,
    preset: { stress: 300 },
  });
  expect([status, warnings[0]]).toEqual(['not-converged', expect.stringMatching(/limit load/)]);
});
