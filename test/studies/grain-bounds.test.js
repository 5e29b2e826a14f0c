import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { laguerreCells } from '../../app/mechanics/laguerre-cells';
import { randomFrom, sphere } from '../support/cells.js';
import { block, runStudies, solveStudies, unitCrystal } from '../support/grains.js';
import { expectClose } from '../support/laws.js';

const coefficients = (polyhedra, turns, lengths = [1, 1, 1]) =>
  new Engine().run('shape-coefficients', { polyhedra, lengths, turns });
const [origin, x, y, z] = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]]; // prettier-ignore

function prism(corners, height) {
  const at = (level) => corners.map(([first, second]) => [first, second, level]);
  const [low, high] = [at(0), at(height)];
  const sides = low.map((_, from) => {
    const to = (from + 1) % low.length;
    return [low[from], low[to], high[to], high[from]];
  });
  return [[...low].reverse(), high, ...sides];
}

test('a tetrahedron, a triangle and a box have their exact Fourier coefficients', async () => {
  const tetrahedron = [[origin, y, x], [origin, x, z], [origin, z, y], [x, y, z]]; // prettier-ignore
  expectClose((await coefficients([tetrahedron], [x]))[0], [1 / (4 * Math.PI ** 2), -1 / (4 * Math.PI)], 1e-12);
  const triangle = await coefficients([prism([origin, x, y], 1)], [x, [1, 1, 0], [1, 2, 0]]);
  expectClose(triangle[0], [0, -0.5 / Math.PI, 0, 0.5 / Math.PI, 0, 0], 1e-12);
  const box = prism([[-0.1, -0.3], [0.1, -0.3], [0.1, 0.3], [-0.1, 0.3]], 0.5); // prettier-ignore
  const side = (turns, length) => Math.sin(Math.PI * turns * length) / (Math.PI * turns);
  expectClose((await coefficients([box], [[3, -2, 1]]))[0], [0, -side(3, 0.2) * side(-2, 0.6) * side(1, 0.5)], 1e-12);
});

test.each([2, 25])('%i Laguerre grains fill their box exactly', async (count) => {
  const [random, lengths] = [randomFrom(count), [1, 1.5, 0.7]];
  const seeds = Array.from({ length: count }, () => ({
    centre: lengths.map((length) => length * random()),
    weight: 0.05 * random(),
  }));
  const turns = [origin, x, [2, -1, 3], [0, 4, 4]];
  const each = await coefficients(laguerreCells(seeds, lengths), turns, lengths);
  const sums = turns.map((_, wave) => [0, 1].map((part) => each.reduce((sum, own) => sum + own[wave][part], 0)));
  expectClose(sums, [1, 0, 0, 0, 0, 0, 0, 0], 1e-12);
});

test('the bounds of polyhedra and of voxels close in on the solved value, and meet in the bulk modulus', async () => {
  const phases = [{ material: unitCrystal, orientation: { source: 'grains', count: 8 } }];
  const studies = ['polyhedra', 'voxels'].map((geometry) => ({ type: 'grain-bounds', order: 2, geometry }));
  for (const { orders, solved } of await solveStudies(block([15, 15, 15]), phases, studies)) {
    const chain = [
      ...orders.map(({ lower }) => lower.shear),
      solved.shear,
      ...orders.map(({ upper }) => upper.shear).reverse(),
    ];
    for (const [at, value] of chain.slice(1).entries()) expect(value).toBeGreaterThan(chain[at]);
    expectClose(
      orders.map(({ lower, upper }) => [lower.bulk, upper.bulk]),
      Array(6).fill(5 / 3),
      1e-10,
    );
  }
});

test('pores make the lower bound zero, and an image has no polyhedra', async () => {
  const [porous, refused] = await runStudies(
    sphere(8, 0.3),
    [{ material: unitCrystal }, { material: 'void' }],
    [
      { type: 'grain-bounds', order: 1 },
      { type: 'grain-bounds', geometry: 'polyhedra' },
    ],
  );
  expect([porous.lower.shear, porous.warnings[0]]).toEqual([0, 'The specimen has pores, so its lower bound is zero.']);
  expect(porous.upper.shear).toBeGreaterThan(porous.solved.shear);
  expect(refused.warnings[0]).toMatch(/Only generated grains/);
});
