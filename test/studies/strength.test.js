// Expected values are closed forms, or an independent calculation of the scheme of Bignonnet et al. 2016.
import { describe, expect, test } from 'vitest';
import { factorOn, lodeSection, porousCriteria } from '../../app/mechanics/porous-strength';
import { cell, speckle, sphere } from '../support/cells.js';
import { expectNear, yielding } from '../support/cracks.js';
import { solve } from '../support/solve.js';

const collapse = (labels, materials, study) => solve(labels, materials, { type: 'strength', ...study }, { threads: 1 });
/** Strain rates of unit norm. */
const shear = (plane) => ({ strainRate: { [plane]: Math.SQRT1_2 } });
const swelling = { strainRate: { xx: 3 ** -0.5, yy: 3 ** -0.5, zz: 3 ** -0.5 } };
const stretching = { strainRate: { xx: -(6 ** -0.5), yy: -(6 ** -0.5), zz: 2 * 6 ** -0.5 } };
const pressure = { stress: { xx: 1, yy: 1, zz: 1 } };
const uniform = speckle([4, 3, 2], 2);
const laminate = cell([8, 2, 3], (x) => Number(x < 2));
const channel = cell([32, 32, 1], (x, y) => Number(x >= 8 && x < 24 && y >= 8 && y < 24));
const pore = sphere(16, 0.2879);
const operators = ['rotated', 'filtered', 'consistent'];

describe('a uniform solid', () => {
  const green = yielding(2, { hydrostaticStrength: 3 });

  test('dissipates its support function', async () => {
    const { factor } = await collapse(uniform, [green, green], { strainRate: { xx: 2, xy: 1 }, tolerance: 1e-6 });
    expectNear(factor, Math.sqrt(9 * 4 + 2 * (8 / 3 + 2)), 1e-6);
  });

  test('collapses where the stress meets its criterion', async () => {
    const metal = { young: 1000, poisson: 0.3, yieldStress: 250 };
    expectNear((await collapse(uniform, [metal, metal], { stress: { yy: '-2 MPa' } })).factor, 125, 1e-4);
    expectNear((await collapse(uniform, [metal, metal], { stress: { xz: 1 } })).factor, 250 / Math.sqrt(3), 1e-4);
    expectNear((await collapse(uniform, [green, green], pressure)).factor, 3, 1e-4);
  });

  test('has its own ellipse as the whole surface', async () => {
    const { surface } = await collapse(uniform, [green, green], { surface: true });
    expectNear(surface.hydrostatic, 3, 1e-4);
    expect(surface.sections).toHaveLength(4);
    for (const { mean, vonMises } of surface.sections)
      for (const stress of vonMises) expectNear(stress, Math.sqrt(3 * (1 - mean ** 2 / 9)), 1e-3);
  });
});

describe.each(operators)('with the %s operator', (operator) => {
  test('layers shear in the weakest one, or all together', async () => {
    const layers = [yielding(1), yielding(4)];
    expectNear((await collapse(laminate, layers, { ...shear('xy'), operator })).factor, 1, 1e-4);
    expectNear((await collapse(laminate, layers, { ...shear('yz'), operator })).factor, 1.25, 1e-4);
  });

  test('a square channel leaves its net section', async () => {
    const phases = [yielding(1), 'void'];
    expectNear((await collapse(channel, phases, { ...shear('xz'), operator })).factor, 0.5, 2e-4);
    expectNear((await collapse(channel, phases, { ...stretching, operator })).factor, 0.75, 1.3e-4);
  });
});

test('layers between empty ones carry stress only in their plane', async () => {
  const phases = [yielding(1), 'void'];
  expect(await collapse(laminate, phases, shear('xy'))).toMatchObject({ status: 'ok', factor: 0 });
  expectNear((await collapse(laminate, phases, shear('yz'))).factor, 0.75, 1e-4);
  const { stress } = await collapse(laminate, phases, swelling);
  for (const entry of [1, 2]) expectNear(stress[entry], 0.75 * Math.sqrt(1.5), 1e-4);
});

test('the mechanism of layers lies in the weak ones, and a rigid layer does not move', async () => {
  const { factor, field } = await collapse(laminate, [yielding(1), 'Alumina'], { ...shear('xy'), rigid: ['phase 1'] });
  expectNear(factor, 1, 1e-4);
  for (const [voxel, rate] of (await field('mechanism')).entries())
    expect(rate).toBeCloseTo(laminate.values[voxel] ? 0 : 4 / 3, 3);
});

describe('a round pore', () => {
  const phases = [yielding(1), 'void'];

  test('has the limit loads of the rotated operator', async () => {
    expectNear((await collapse(pore, phases, swelling)).factor, 2.84, 2e-3);
    expectNear((await collapse(pore, phases, pressure)).factor, 1.64, 2e-3);
    expectNear((await collapse(pore, phases, shear('xy'))).factor, 0.7155, 2e-3);
  });

  test.each([
    [0.5, 3.346, 2.909],
    [0.05, 2.952, 2.732],
  ])('and those of the filtered one at the penalty %f', async (penalty, power, dissipation) => {
    const { factor, kinematicFactor } = await collapse(pore, phases, { ...swelling, operator: 'filtered', penalty });
    expectNear(factor, power, 2e-3);
    expectNear(kinematicFactor, dissipation, 2e-3);
  });

  test('is the same between mirrors, where an eighth of it is enough', async () => {
    const eighth = cell([8, 8, 8], (x, y, z) => pore.values[x + 16 * (y + 16 * z)]);
    expectNear((await collapse(eighth, phases, { ...pressure, boundary: 'mirror' })).factor, 1.64, 2e-3);
  });
});

test('a specimen with free sides carries the yield stress on its solid section', async () => {
  const bar = cell([5, 4, 6], (x) => Number(x < 3));
  const { factor } = await collapse(bar, ['void', yielding(6)], { stress: { zz: 1 }, boundary: 'specimen' });
  expectNear(factor, (3 * 3) / 5, 1e-3);
});

test('an unbounded strength, a parted specimen and a missing yield stress each have their message', async () => {
  const failure = async (...request) => (await collapse(...request)).warnings.join(' ');
  expect(await failure(laminate, [yielding(1), yielding(4)], pressure)).toMatch(/unbounded.*without pores/);
  const blocked = { stress: { yy: 1 }, rigid: ['phase 1'] };
  expect(await failure(laminate, [yielding(1), 'Alumina'], blocked)).toMatch(/unbounded.*rigid/);
  // Between rigid plates the solid cannot flow sideways.
  expect(await failure(laminate, [yielding(1), 'Alumina'], { ...blocked, stress: { xx: 1 } })).toMatch(/unbounded/);
  expect(await failure(laminate, [yielding(1), 'void'], { stress: { xx: 1 } })).toMatch(/already in two pieces/);
  await expect(collapse(laminate, [yielding(1), 'Alumina'], {})).rejects.toThrow(/"phase 1" has no yield stress/);
  await expect(collapse(laminate, [yielding(1), 'void'], { rigid: ['x'] })).rejects.toThrow(/"x", which is no phase/);
});

test.each([
  ['gurson', 1.88005, 0.9],
  ['moriTanaka', 2.32379, 0.87142],
  ['differential', 2.22316, 0.86769],
  ['selfConsistent', 2.11399, 0.86303],
])('the %s estimate at 10 %% porosity', (name, mean, deviator) => {
  const criterion = porousCriteria(0.1)[name];
  expect(Math.abs(factorOn(criterion, 1, 0) - mean)).toBeLessThan(1e-5);
  expect(Math.abs(factorOn(criterion, 0, 1) - deviator)).toBeLessThan(1e-5);
});

test('the self-consistent strength vanishes at half porosity', () => {
  expect(factorOn(porousCriteria(0.5).selfConsistent, 1, 1)).toBe(0);
});

test('the Lode section is the conic through its three radii', () => {
  const section = lodeSection([1, 1.02, 1.1]);
  expectNear(section(Math.PI / 12), 1.000915, 1e-6);
  expectNear(section(Math.PI / 4), 1.0623, 1e-6);
  expectNear(section(-Math.PI / 6 + (2 * Math.PI) / 3), 1.02, 1e-9);
  expectNear(lodeSection([2, 2, 2])(0.3), 2, 1e-9);
  expectNear(lodeSection([1, Math.sqrt(3) / 2, 1])(0.3), Math.sqrt(3) / 2 / Math.cos(Math.PI / 6 - 0.3), 1e-6);
});
