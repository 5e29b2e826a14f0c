// The cases of Mercier, Kowalczyk-Gajewska and Czarnota 2019, and closed forms.
import { expect, test } from 'vitest';
import { layers, sphere } from '../support/cells.js';
import { attempt, followModel, meanField, mercierMaterials, ramps } from '../support/fast-models.js';
import { expectWithin, follow, nitinol, pull } from '../support/laws.js';
import { aluminium, ceramic, confined, curveGap, load } from '../support/loading.js';

const additive = { model: 'mori-tanaka', additive: true };
const elastic = ({ young, poisson }) => ({ young, poisson });
const [soft, hard] = mercierMaterials();
/** Steps of 0.05 s. The viscous laws are integrated by backward Euler, as in the load study. */
const fiveCycles = ramps(0.01, 9, 400);
const at = (steps, ...times) => times.map((time) => steps[20 * time - 1]);
/** A uniaxial back stress has the 11-component two thirds of its size. */
const backStresses = ({ phases }) => phases.map(({ backStress }) => backStress?.[0] ?? 0);

test.each([
  ['hard', [soft, hard], [112_500, 54_298.6, 140_320]],
  ['soft', [hard, soft], [284_091, 138_462, 357_332]],
])('elastic %s spheres give the classical moduli', async (_, materials, expected) => {
  const path = [{ xx: 1e-3, yy: 1e-3, zz: 1e-3 }, { xy: 1.5e-3 }, { xx: 3e-3 }].map((strain) => ({ strain, steps: 1 }));
  const [bulk, shear, young] = await followModel(additive, materials.map(elastic), 0.25, path);
  expectWithin(
    [bulk.stress[0], shear.stress[5], young.stress[0]].map((stress) => stress / 3e-3),
    expected,
    1e-5,
  );
});

test.each([
  ['hard', {}, [474.3, -659.9, 766.3, 1126.4], [675.6, 1483.5], [59.1, 0]],
  ['k = 2.5 GPa', { hardening: 2500 }, [424.5, -534.5, 627.3, 908.2], [600.8, 1196.5], [62.1, 0]],
  ['k = 0', { hardening: 0 }, [368.7, -368.8, 368.8, 368.8], [516.1, 516.5], [65.5, 0]],
  ['k = h = 0', { hardening: 0, kinematicHardening: 0 }, [268.4, -268.4, 268.4, 268.4], [399.4, 399.6], [0, 0]],
  ['h = 100 GPa', { kinematicHardening: 1e5 }, [831.7, -880.4, 923, 1112.9], [1079.8, 1500.3], [327.6, 42]],
  ['h = 1000 GPa', { kinematicHardening: 1e6 }, [1253.6, -1271.8, 1267.8, 1284.8], [1681.7, 1774.1], [601.8, 491.8]],
  ['elastic particles', {}, [474.3, -671.9, 826.6, 1262.8], [675.6, 1790.1], [59.1, 0]],
  ['Kröner', {}, [558, -677.2, 778.8, 1149.4], [989.8, 1587.2], [51.5, 20.3]],
  ['soft', {}, [991, -1132.7, 1263.3, 1878.5], [438.8, 1098.3], [40.9, 68.2]],
])('five cycles match the recomputed case: %s', async (name, changes, overall, particles, back) => {
  const materials = mercierMaterials(changes);
  if (name === 'soft') materials.reverse();
  if (name === 'elastic particles') materials[1] = elastic(hard);
  const steps = await followModel({ ...additive, additive: name !== 'Kröner' }, materials, 0.25, fiveCycles);
  const found = [
    ...at(steps, 10, 30, 50, 170).map(({ stress }) => stress[0]),
    ...at(steps, 10, 170).map(({ phases }) => phases[1].stress[0]),
    ...backStresses(at(steps, 10)[0]),
  ];
  expectWithin(found, [...overall, ...particles, ...back], 0.005, 0.5);
  if (name === 'hard') expect(at(steps, 10)[0].phases[1].plasticStrain).toBeLessThan(1e-6);
});

test('identical viscous phases flow at the steady stress of their law', async () => {
  const [steady] = mercierMaterials({ hardening: 0, kinematicHardening: 0 });
  const { last } = await meanField(sphere(8, 0.3), [steady, steady], { path: ramps(0.02, 1, 80) });
  expectWithin(last.stress[0], 100 * (1 + (10 / 3) ** 0.1), 1e-5);
});

test.each([
  ['von Mises', { ...aluminium, backStresses: [{ modulus: 20_000, recall: 200 }] }],
  ['shape-memory', nitinol],
])('identical %s phases return the single law', async (_, material) => {
  const result = await meanField(sphere(8, 0.3), [material, material], { path: ramps(0.02, 2, 20) });
  const single = await follow(material, [pull(0.02, { steps: 10 }), pull(-0.02, { steps: 20 })]);
  expect(curveGap(result, { steps: single })).toBeLessThan(1e-7);
});

test('a rate-independent matrix gives the same curve in few steps as in many, near the full field', async () => {
  const run = (steps, check) =>
    meanField(sphere(16, 0.29), [aluminium, ceramic], { path: ramps(0.01, 3, steps), check });
  const [coarse, fine] = [await run(20, true), await run(400, false)];
  expectWithin(coarse.last.stress[0], fine.last.stress[0], 0.001);
  expect(coarse.check.error).toBeLessThan(0.1);
});

test('the shape comes from the scan, so that layers act as a laminate', async () => {
  const [labels, materials] = [layers([4, 9, 4], 1), [elastic(aluminium), ceramic]];
  const study = { path: [confined({ yy: 1e-3, xy: 1e-3, xz: 2e-3 }, { steps: 1 })] };
  const result = await meanField(labels, materials, study);
  expect(curveGap(result, await load(labels, materials, { ...study, tolerance: 1e-7 }))).toBeLessThan(1e-3);
});

test('a warming gives the expansion of Levin', async () => {
  const materials = [elastic(aluminium), ceramic].map((solid, label) => ({
    ...solid,
    expansion: [23e-6, 5e-6][label],
  }));
  const path = [
    { stress: { xx: 1, yy: 1, zz: 1 }, steps: 1 },
    { temperature: 393.15, steps: 1 },
  ];
  const { steps } = await meanField(sphere(8, 0.3), materials, { path });
  const [matrix, particle] = materials.map(({ young, poisson }) => (1 - 2 * poisson) / young);
  expectWithin(steps[1].strain[0], 100 * (23e-6 - (18e-6 * (steps[0].strain[0] - matrix)) / (particle - matrix)), 1e-6);
});

test('a stress beyond the limit load ends the study with the curve so far', async () => {
  const result = await attempt(sphere(8, 0.2), [{ ...aluminium, hardening: 0 }, 'void'], { preset: { stress: 400 } });
  expect(result.status).toBe('not-converged');
  expect(result.warnings[0]).toMatch(/beyond its limit load/);
  expect(result.last.stress[2]).toBeCloseTo(180, 6);
});
