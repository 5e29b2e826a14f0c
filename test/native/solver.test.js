import { describe, expect, test } from 'vitest';
import { cell, layers, speckle, sphere } from '../support/cells.js';
import { hooke, laminate, permuted } from '../support/closed-forms.js';
import { mismatch, solve } from '../support/solve.js';

const soft = { young: 4000, poisson: 0.35, conductivity: 2 };
const stiff = { young: 210000, poisson: 0.25, conductivity: 50 };
const exact = { tolerance: 1e-10 };
/** Every strain is coupled to every stress. */
const triclinic = hooke(stiff).map((row, i) => row.map((value, j) => value + 3000 * Math.cos(i * j + i + j)));

describe.each([0, 1, 2])('layers along axis %i of a 6×9×15 grid', (axis) => {
  const stack = layers([6, 9, 15], axis);

  test.each(['hex8', 'rotated'])('match the closed form with %s and voxels that are no cubes', async (scheme) => {
    const { stiffness } = await solve(stack, [soft, stiff], { ...exact, scheme }, { voxelSize: [1, 0.4, 2.5] });
    expect(mismatch(stiffness, laminate([hooke(soft), hooke(stiff)], [2 / 3, 1 / 3], axis))).toBeLessThan(1e-8);
  });

  test('match it with an anisotropic layer', async () => {
    const { stiffness } = await solve(stack, [soft, { stiffness: triclinic }], exact);
    expect(mismatch(stiffness, laminate([hooke(soft), triclinic], [2 / 3, 1 / 3], axis))).toBeLessThan(1e-8);
  });

  test('conduct in series across and in parallel along', async () => {
    const { conductivity } = await solve(stack, [soft, stiff], { ...exact, type: 'conductivity' });
    const expected = [0, 1, 2].map((i) =>
      [0, 1, 2].map((j) => (i !== j ? 0 : i === axis ? 3 / (2 / 2 + 1 / 50) : (2 * 2 + 50) / 3)),
    );
    expect(mismatch(conductivity, expected)).toBeLessThan(1e-8);
  });
});

test.each([[[1, 1, 1]], [[7, 1, 1]], [[1, 13, 2]], [[17, 5, 3]]])(
  'a uniform grid of %j has the stiffness of its material',
  async (size) => {
    const { stiffness } = await solve(
      cell(size, () => 0),
      [stiff],
    );
    expect(mismatch(stiffness, hooke(stiff))).toBeLessThan(1e-6);
  },
);

test.each([[[7, 11, 13]], [[1, 8, 5]], [[2, 1, 19]]])('turning a %j grid turns its stiffness', async (size) => {
  const first = speckle(size, 2);
  const turned = cell([size[1], size[2], size[0]], (x, y, z) => first.values[(y * size[1] + x) * size[0] + z]);
  const before = await solve(first, [soft, stiff], exact, { voxelSize: [1, 2, 3] });
  const after = await solve(turned, [soft, stiff], exact, { voxelSize: [2, 3, 1] });
  expect(mismatch(after.stiffness, permuted(before.stiffness, [1, 2, 0]))).toBeLessThan(1e-8);
});

// Along layers the preconditioner is exact but for a factor in each, so any fault of a transform costs further iterations.
describe.each(['periodic', 'mirror'])('with a %s boundary', (boundary) => {
  const lengths = [16, 48, 70, 131, 143, 521];
  test.each(lengths.flatMap((length) => [0, 1, 2].map((axis) => [length, axis])))(
    'random layers of %i voxels along axis %i conduct in series after two iterations',
    async (length, axis) => {
      const line = speckle([length, 1, 1], 2).values;
      const stack = cell([3, 2, 3].with(axis, length), (...voxel) => line[voxel[axis]]);
      const { conductivity, iterations } = await solve(stack, [soft, stiff], {
        tolerance: 1e-8,
        type: 'conductivity',
        boundary,
      });
      const resistance = line.reduce((total, label) => total + 1 / [soft, stiff][label].conductivity, 0);
      expect(conductivity[axis][axis] / (length / resistance)).toBeCloseTo(1, 8);
      expect(iterations[axis]).toBeLessThanOrEqual(2);
    },
  );
});

test('three hundred layers each keep their own material', async () => {
  const materials = Array.from({ length: 300 }, (_, label) => ({
    young: 1000 + 37 * label,
    poisson: 0.1 + label / 1000,
  }));
  const { stiffness } = await solve(
    cell([2, 3, 300], (x, y, z) => z, Uint16Array),
    materials,
    exact,
  );
  expect(mismatch(stiffness, laminate(materials.map(hooke), Array(300).fill(1 / 300), 2))).toBeLessThan(1e-8);
});

test('a contrast of a million does not drown the soft layer', async () => {
  const materials = [
    { young: 1, poisson: 0.3 },
    { young: 1e6, poisson: 0.3 },
  ];
  const { stiffness } = await solve(layers([6, 4, 4], 0), materials);
  expect(stiffness[0][0] / laminate(materials.map(hooke), [2 / 3, 1 / 3], 0)[0][0]).toBeCloseTo(1, 4);
});

test('the number of threads changes nothing', async () => {
  const [one, five] = await Promise.all(
    [1, 5].map((threads) => solve(speckle([9, 6, 7], 2), ['void', stiff], exact, { threads })),
  );
  expect(mismatch(five.stiffness, one.stiffness)).toBeLessThan(1e-9);
});

test('without a tolerance, the error is below 0.01 %', async () => {
  const [usual, tight] = await Promise.all([{}, exact].map((study) => solve(sphere(24, 0.55), [stiff, 'void'], study)));
  expect(mismatch(usual.stiffness, tight.stiffness)).toBeLessThan(1e-4);
});
