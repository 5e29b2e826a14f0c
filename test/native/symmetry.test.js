// A cell that a third of a turn leaves as it is needs a third of the solves. A hair's difference in one voxel edge
// gives the same cell all of them.
import { expect, test } from 'vitest';
import { cell, speckle } from '../support/cells.js';
import { hooke } from '../support/closed-forms.js';
import { mismatch, solve } from '../support/solve.js';

const side = 12;
const { values } = speckle([side, side, side], 2, 5);
const at = (x, y, z) => values[x + side * (y + side * z)];
/** It has no mirror plane, so every term of its stiffness is coupled. */
const screw = cell([side, side, side], (x, y, z) => (at(x, y, z) + at(y, z, x) + at(z, x, y)) % 3);
/** Smooth, so that no normal of a boxel rests on a tie that the hair's difference could break. */
const wave = (first, second) => Math.sin(0.52 * first + 0.3) * Math.cos(0.52 * second + 1.1);
const waves = cell([side, side, side], (x, y, z) => Number(wave(x, y) + wave(y, z) + wave(z, x) > 0.1));
const soft = { young: 1, poisson: 0.35, conductivity: 1 };
const stiff = { young: 12, poisson: 0.2, conductivity: 9 };

test.each([
  ['stiffness', { load: { direction: 'y' } }, 1],
  ['stiffness', { boundary: 'mirror' }, 1],
  ['stiffness', {}, 2],
  ['conductivity', { boundary: 'mirror' }, 1],
])('the %s with %j, in boxels of %i, is that of all load cases', async (type, inputs, boxel) => {
  const solveWith = (edge) =>
    solve(
      boxel > 1 ? waves : screw,
      [soft, stiff, { ...soft, young: 3 }],
      { type, tolerance: 1e-9, ...inputs },
      { voxelSize: [1, 1, edge], grid: { boxel } },
    );
  const [turned, plain] = [await solveWith(1), await solveWith(1 + 1e-12)];
  expect(turned.symmetry).toBe('cyclic');
  expect(plain.symmetry).toBeUndefined();
  expect(mismatch(turned[type], plain[type])).toBeLessThan(1e-8);
  if (type !== 'stiffness') return;
  expect(mismatch([...(await turned.field('stress-xz'))], [...(await plain.field('stress-xz'))])).toBeLessThan(1e-4);
});

test('one voxel out of place, or a material with an axis, ends the symmetry', async () => {
  const flawed = { ...screw, values: screw.values.map((label, voxel) => (voxel === 200 ? (label + 1) % 3 : label)) };
  expect((await solve(flawed, [soft, stiff, 'void'])).symmetry).toBeUndefined();
  const fibre = hooke(stiff).map((row, i) => row.map((term, j) => (i === 0 && j === 0 ? 2 * term : term)));
  expect((await solve(screw, [soft, { stiffness: fibre }, 'void'])).symmetry).toBeUndefined();
});
