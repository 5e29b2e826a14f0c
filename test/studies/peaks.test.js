// Refined peak stresses. test/validation/peaks.test.js has the many offsets and turns.
import { expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { greyScan, holeTrial, poreTrial, solveGrey } from '../support/notches.js';
import { box, plane, solvePart, steel } from '../support/parts.js';
import { solve } from '../support/solve.js';

test.each([
  ["a pore has Goodier's", poreTrial],
  ["a hole has Kirsch's", holeTrial],
])('in a noisy scan, %s peak stress, within its range', async (_, trial) => {
  const { vonMises, low, high, truth, isSharp } = await trial(101);
  expect(Math.abs(vonMises / truth - 1)).toBeLessThan(0.05);
  expect([low < truth, truth < high, isSharp]).toEqual([true, true, false]);
});

test.each(['periodic', 'mirror'])(
  'a pore that a %s face cuts in half has the peak of a whole one',
  async (boundary) => {
    const depthAround = (height) => (x, y, z) =>
      Math.hypot(
        x - 20,
        y - 20,
        Math.min(Math.abs(z - height), 40 - Math.abs(z - height) + (boundary === 'mirror' ? 99 : 0)),
      ) - 5;
    const study = { type: 'stiffness', boundary, errorBudget: false, load: { stress: 100 } };
    const peakAt = async (height) =>
      (await solveGrey(greyScan([40, 40, 40], depthAround(height), { noise: 0.005 }), study)).load.peak.vonMises;
    expect(Math.abs((await peakAt(0)) / (await peakAt(20)) - 1)).toBeLessThan(0.04);
  },
);

test.each(['periodic', 'mirror'])('a peak that is found past a %s face is placed in the scan', async (boundary) => {
  // The equator of the pore, where the peak is, lies at the face.
  const scan = greyScan([24, 24, 24], (x, y, z) => Math.hypot(x - 12, y - 12, Math.min(z, 24 - z)) - 5);
  const { load } = await solveGrey(scan, { type: 'stiffness', boundary, errorBudget: false, load: { stress: 100 } });
  const places = load.hotSpots.flatMap(({ refined }) => refined?.position ?? []);
  expect(places.filter((place) => place < 0 || place > 24 * 0.05)).toEqual([]);
  const [x, y, z] = load.peak.position.map((place) => place / 0.05);
  expect(Math.hypot(Math.hypot(x - 12, y - 12) - 5, Math.min(z, 24 - z))).toBeLessThan(1.5);
});

test('a sharp inner corner is said to have no finite peak, and a wide fillet is not', async () => {
  const angle = (radius) =>
    cell([64, 10, 64], (x, y, z) =>
      Number(
        x < 20 || z < 20 || (Math.max(x, z) < 20 + radius && Math.hypot(x - 19.5 - radius, z - 19.5 - radius) > radius),
      ),
    );
  const study = { fixtures: [{ region: 'top' }], loads: [{ region: 'tip', force: [0, 0, -500] }] };
  const regions = [box('top', [0, 0, 64], [20, 10, 64]), plane('tip', 0, 64)];
  const [sharp, round] = [await solvePart(angle(0), regions, study), await solvePart(angle(12), regions, study)];
  expect(sharp.load.peak.isSharp).toBe(true);
  expect(Math.hypot(sharp.load.peak.position[0] - 20, sharp.load.peak.position[2] - 20)).toBeLessThan(2.5);
  expect(sharp.warnings.join()).toMatch(/no finite peak/);
  expect(round.warnings.join()).not.toMatch(/as sharp as the voxels/);
});

test('a crack one voxel wide is not smoothed away', async () => {
  const cracked = cell([48, 48, 48], (x, y, z) => Number(z !== 24 || Math.hypot(x - 24, y - 24) > 9));
  const { load, warnings } = await solve(cracked, ['void', steel], { refinePeaks: true, load: { stress: 100 } });
  expect(load.peak.vonMises).toBeGreaterThanOrEqual(load.vonMises.max * 0.999);
  expect(load.peak.vonMises).toBeLessThan(3 * load.vonMises.max);
  expect(warnings.join()).toMatch(/no finite peak/);
});

test('a probe gives the stress where it is put, and one outside the box is refused', async () => {
  const study = { type: 'stiffness', errorBudget: false, load: { stress: 100 } };
  const scan = greyScan([48, 48, 48], (x, y, z) => Math.hypot(x - 12, y - 12, z - 24) - 4);
  const { load } = await solveGrey(scan, { ...study, probes: [[1.8, 1.8, 1.2]] });
  expect(Math.abs(load.probes[0].vonMises / 100 - 1)).toBeLessThan(0.02);
  expect((await solveGrey(scan, { ...study, probes: [[9, 0, 0]] })).warnings.join()).toMatch(/lies outside the box/);
});
