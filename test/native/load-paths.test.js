import { expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { mismatch, solve } from '../support/solve.js';

const metal = { young: 1000, poisson: 0.3, conductivity: 10 };
const materials = ['void', metal];
const within = (value, first, end) => value >= first && value < end;

test('separate rods all count, and carry load only along themselves', async () => {
  const rods = cell([12, 10, 7], (x, y) => Number((within(x, 1, 4) && within(y, 1, 4)) || (x === 8 && y === 7)));
  const { status, stiffness, warnings, connectivity, engineering, iterations } = await solve(rods, materials, {
    tolerance: 1e-8,
  });
  expect(status).toBe('ok');
  expect(stiffness[2][2]).toBeCloseTo((1000 * 10) / 120, 5);
  expect(stiffness.flat().filter((value) => value !== 0)).toHaveLength(1);
  expect(engineering.young.slice(0, 2)).toEqual([0, 0]);
  expect(connectivity.spanningPieces).toBe(2);
  expect(iterations).toHaveLength(6);
  expect(warnings.join()).toMatch(/no load path along x and y/);
});

test('a plate has the stiffness of plane stress, and conducts in its plane', async () => {
  const plate = cell([5, 8, 6], (x, y) => Number(y < 2));
  const { stiffness } = await solve(plate, materials, { tolerance: 1e-8 });
  const { conductivity, warnings } = await solve(plate, materials, { type: 'conductivity' });
  expect(stiffness[0][0]).toBeCloseTo(250 / 0.91, 4);
  expect(stiffness[0][2]).toBeCloseTo(75 / 0.91, 4);
  expect(stiffness[4][4]).toBeCloseTo(250 / 2.6, 4);
  expect(stiffness[1]).toEqual([0, 0, 0, 0, 0, 0]);
  expect(
    mismatch(conductivity, [
      [2.5, 0, 0],
      [0, 0, 0],
      [0, 0, 2.5],
    ]),
  ).toBeLessThan(1e-6);
  expect(warnings.join()).toMatch(/no conducting path along y/);
});

test('loose islands are counted, also across the faces of the cell, and change nothing', async () => {
  const frame = (x, y, z) => [x, y, z].filter((place) => within(place, 4, 6)).length >= 2;
  const islands = (x, y, z) => (x === 1 && y === 1 && z === 1) || (y === 8 && z === 8 && (x === 0 || x === 11));
  const clean = await solve(
    cell([12, 12, 12], (...place) => Number(frame(...place))),
    materials,
    { tolerance: 1e-8 },
  );
  const littered = await solve(
    cell([12, 12, 12], (...place) => Number(frame(...place) || islands(...place))),
    materials,
    { tolerance: 1e-8 },
  );
  expect(littered.connectivity.looseIslands).toBe(2);
  expect(mismatch(littered.stiffness, clean.stiffness)).toBeLessThan(1e-9);
});

test.each([
  ['only an island', (x, y, z) => Number(x === 2 && y === 2 && z === 2)],
  ['nothing but pores', () => 0],
])('a cell with %s has no stiffness and no field', async (_, labelAt) => {
  const { status, stiffness, load, warnings } = await solve(cell([6, 6, 6], labelAt), materials);
  expect(status).toBe('ok');
  expect(stiffness.flat()).toEqual(Array(36).fill(0));
  expect(load).toBeNull();
  expect(warnings.join()).toMatch(/no load path along x, y and z/);
});
