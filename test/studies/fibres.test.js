import { expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { ballsIn, cylindersIn, fibreMat, labelsOf, measure } from '../support/particles.js';

const trace = (volume, inputs, recipe) => measure(labelsOf(volume), { type: 'fibres', ...inputs }, recipe);
const off = (found, expected) => Math.abs(found / expected - 1);

test('fibres that touch, cross or end on each other keep their own lengths', async () => {
  const cylinders = [
    { start: [5, 20, 12], way: [60, 0, 0] },
    { start: [15, 26, 12], way: [44, 0, 0] },
    { start: [20, 5, 18], way: [30, 40, 0] },
    { start: [30, 20, 21], way: [0, 0, 30] },
  ];
  const { rows, diameter, whole, meanLength } = await trace(
    cylindersIn([72, 52, 58], cylinders, 6),
    {},
    { voxelSize: 0.1 },
  );
  expect([rows.length, whole]).toEqual([4, 4]);
  rows.forEach((row, rank) => expect(Math.abs(row['Length in the scan'] - [6, 5, 4.4, 3][rank])).toBeLessThan(0.2));
  expect(Math.abs(diameter - 0.6)).toBeLessThan(0.05);
  expect(off(meanLength, 4.6)).toBeLessThan(0.03);
  expect(rows.map((row) => Math.round(row['Long axis from z'] / 5) * 5)).toEqual([90, 90, 90, 0]);
});

test.each([32, 20])('an arc of radius %i has the curvature of its circle', async (radius) => {
  const arc = cell([80, 50, 14], (x, y, z) =>
    Number(y > 8 && Math.hypot(Math.hypot(x - 40, y - 8) - radius, z - 6.7) < 2.5),
  );
  const { count, curvature, meanLength } = await trace(arc);
  expect(count).toBe(1);
  expect(off(curvature, 1 / radius)).toBeLessThan(0.1);
  expect(off(meanLength, radius * Math.PI)).toBeLessThan(0.04);
});

test('the mean length makes up for the fibres that the scan cuts', async () => {
  const mat = fibreMat({ side: 80, diameter: 5, lengths: [30, 60], spread: [3, 1, 1] });
  const { meanLength, meanLengthSeen, diameter, tensor, errorBudget, traced } = await trace(mat);
  expect(off(meanLength, mat.meanLength)).toBeLessThan(0.1);
  expect(meanLengthSeen).toBeLessThan(0.8 * mat.meanLength);
  expect([errorBudget.ranges[0].low < mat.meanLength, errorBudget.ranges[0].high > mat.meanLength]).toEqual([
    true,
    true,
  ]);
  expect(Math.abs(diameter - 5)).toBeLessThan(0.5);
  expect(Math.abs(tensor[0][0] - mat.alongX)).toBeLessThan(0.05);
  expect(traced).toBeGreaterThan(0.9);
});

test('endless fibres have no length', async () => {
  const cylinders = [8, 20, 32].map((x) => ({ start: [x, 10, -10], way: [2, 5, 70] }));
  const { count, meanLength, warnings } = await trace(cylindersIn([44, 24, 50], cylinders, 6));
  expect([count, meanLength, warnings]).toEqual([3, null, [expect.stringContaining('run through the whole scan')]]);
});

test('balls are no fibres, and a diameter in the wrong unit is refused', async () => {
  const balls = ballsIn(
    [40, 24, 24],
    [12, 28].map((x) => ({ centre: [x, 12, 12], radius: 6 })),
  );
  expect((await trace(balls)).warnings[0]).toContain('No fibre was found in solid');
  await expect(trace(balls, { diameter: '7 µm' })).rejects.toThrow('Check its unit');
});
