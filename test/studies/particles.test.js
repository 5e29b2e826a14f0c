import { describe, expect, test } from 'vitest';
import { cell, gyroid } from '../support/cells.js';
import { ballsIn, foam, measure, packing } from '../support/particles.js';

const particles = (volume, inputs, recipe) => measure(volume, { type: 'particles', ...inputs }, recipe);
const off = (found, expected) => Math.abs(found / expected - 1);

/** Their neck is a disc of radius 4.6, at x = 20.9. */
const pair = ballsIn(
  [44, 28, 26],
  [
    { centre: [12, 14, 13], radius: 10 },
    { centre: [27.5, 14, 13], radius: 8 },
  ],
);

describe('two touching balls', () => {
  test('have their own sizes, centres and one neighbour each', async () => {
    const { count, whole, rows, d50 } = await particles(pair, {}, { voxelSize: 0.1 });
    expect([count, whole]).toEqual([2, 2]);
    rows.forEach((row, ball) => {
      expect(off(row.Diameter, [2, 1.6][ball])).toBeLessThan(0.015);
      expect(Math.abs(row.x - [1.2, 2.75][ball])).toBeLessThan(0.02);
      expect([row.Neighbours, row.State, row.Sphericity > 0.95]).toEqual([1, 'whole', true]);
    });
    expect(d50).toBeGreaterThan(1.6);
  });

  test('are one at the least sensitivity, and a click on the neck parts them', async () => {
    expect((await particles(pair, { sensitivity: 0 })).count).toBe(1);
    const { rows } = await particles(pair, { sensitivity: 0, edits: [{ op: 'split', at: [20.9, 14, 13] }] });
    expect(rows.map(({ Diameter }) => Math.round(Diameter))).toEqual([20, 16]);
  });

  test('are merged by a click, and a click on nothing is named', async () => {
    const edits = [
      { op: 'merge', at: [24, 14, 13] },
      { op: 'split', at: [42, 1, 1] },
      { op: 'merge', at: [1e4, -5, 1] },
    ];
    const { count, rows, warnings } = await particles(pair, { edits });
    expect([count, rows[0].Volume]).toEqual([1, pair.values.reduce((sum, label) => sum + label, 0)]);
    expect(warnings.join()).toContain('The correction at (42, 1, 1) mm and (10000, -5, 1) mm changes nothing');
  });

  test('belong to the region that holds most of each', async () => {
    const regions = [{ name: 'left', box: { from: [0, 0, 0], to: [25, 28, 26] } }];
    const { count, d50, rows } = await particles(pair, { region: 'left' }, { regions });
    expect([count, Math.round(d50), rows[1].State]).toEqual([1, 20, 'beyond the region']);
  });

  test('as pores, have their neck as a throat, and mercury cannot reach them', async () => {
    const hollow = { ...pair, values: pair.values.map((label) => 1 - label) };
    const { throats, bodies, intrusion } = (await particles(hollow, { phase: 'pore' })).pores;
    expect(throats.count).toBe(1);
    expect(Math.abs(throats.d50 - 9.2)).toBeLessThan(1);
    expect(Math.abs(bodies.d90 - 20)).toBeLessThan(1.5);
    expect([intrusion.steps.at(-1).filled, intrusion.medianDiameter]).toEqual([0, null]);
  });
});

test('an ellipsoid stays whole on unequal voxels, with its axes and its direction', async () => {
  const [cosine, sine] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
  const ellipsoid = cell([50, 24, 40], (...voxel) => {
    const [x, y, z] = [voxel[0] - 24.5, voxel[1] - 11.5, 2 * (voxel[2] - 19.5)];
    return Number(Math.hypot((sine * x + cosine * z) / 30, (cosine * x - sine * z) / 12, y / 8) < 1);
  });
  const { rows } = await particles(ellipsoid, {}, { voxelSize: [1, 1, 2] });
  expect(rows).toHaveLength(1);
  const [{ Length, Width, Thickness, ...row }] = rows;
  expect(Math.max(off(Length, 60), off(Width, 24), off(Thickness, 16))).toBeLessThan(0.02);
  expect(Math.abs(row['Long axis from z'] - 30)).toBeLessThan(1);
});

test('discs in a single slice have the diameters of discs', async () => {
  const discs = cell([60, 30, 1], (x, y) => Number([18, 39].some((centre) => Math.hypot(x - centre, y - 15) < 11)));
  const { count, d50, shape } = await particles(discs);
  expect([count, Math.round(d50), shape.sphericity]).toEqual([2, 22, null]);
});

describe('a packing', () => {
  const bed = packing({ side: 96, radii: [4, 9] });

  test('gives its count and its sizes, the same on any number of threads', async () => {
    const [found, alone] = [await particles(bed), await particles(bed, {}, { threads: 1 })];
    expect(off(found.count, bed.seen.length)).toBeLessThan(0.05);
    // The radii are log-uniform, so their median is the geometric mean of the ends.
    const range = found.errorBudget.ranges.find(({ name }) => name === 'd50');
    expect([range.low < 12, range.high > 12, off(found.d50, 12) < 0.06]).toEqual([true, true, true]);
    expect(found.byVolume.d50).toBeGreaterThan(1.15 * found.d50);
    expect([found.warnings, alone.rows]).toEqual([[], found.rows]);
  });

  test('is said to be solved as bonded, and a gyroid is not', async () => {
    const study = { type: 'stiffness', boundary: 'specimen', errorBudget: false, refinePeaks: false, tolerance: 0.1 };
    const warningsOf = async (volume) => (await measure(volume, study)).warnings.join();
    expect(await warningsOf(packing({ side: 40, radii: [4, 6] }))).toContain('They were solved as bonded');
    expect(await warningsOf(gyroid(32))).not.toContain('bonded wherever');
  });
});

test('large particles count as often as they occur, though the faces cut more of them', async () => {
  // Two sizes, in equal numbers, spread so evenly over all places that their whole shares are those of chance.
  const balls = Array.from({ length: 6 ** 3 }, (_, rank) => {
    const steps = [rank % 6, Math.floor(rank / 6) % 6, Math.floor(rank / 36)];
    const shift = (axis) => 26 * ((steps[2] * [0.382, 0.618][axis] + (axis === 0 ? steps[1] * 0.27 : 0)) % 1);
    const centre = [26 * steps[0] + shift(0) - 26, 26 * steps[1] + shift(1) - 26, 26 * steps[2] - 13];
    return { centre, radius: (steps[0] + steps[1] + steps[2]) % 2 === 0 ? 12 : 4 };
  });
  const { curves, rows } = await particles(ballsIn([78, 78, 104], balls));
  const whole = rows.filter(({ State }) => State === 'whole');
  const [, smallShare] = curves.byNumber.findLast(([diameter]) => diameter < 16);
  expect(whole.filter(({ Diameter }) => Diameter < 16).length / whole.length).toBeGreaterThan(smallShare + 0.1);
  expect(Math.abs(smallShare - 0.5)).toBeLessThan(0.1);
});

test.each([false, true])('a foam gives the count of its cells (open: %s)', async (isOpen) => {
  const made = foam({ side: 64, apart: 13, wall: isOpen ? 3 : 2, isOpen });
  expect(off((await particles(made, { phase: 'pore' })).count, made.cells)).toBeLessThan(0.05);
});

test('mercury fills a wide pore only at the pressure of the throat before it', async () => {
  const bottle = cell([40, 40, 60], (x, y, z) => {
    const across = Math.hypot(x - 20, y - 20);
    return Number(Math.hypot(across, z - 38) >= 15 && (across >= 5 || z > 38));
  });
  const { steps, medianDiameter } = (await particles(bottle, { phase: 'pore' }, { voxelSize: '1 µm' })).pores.intrusion;
  expect(off(medianDiameter, 0.01)).toBeLessThan(0.1);
  const entry = steps.find(({ filled }) => filled > 0);
  expect(entry.filled).toBeGreaterThan(0.9);
  // Washburn's equation gives 1.486 MPa for a throat of 1 µm at 140°.
  expect(off(entry.pressure * entry.diameter, 1.486e-3)).toBeLessThan(1e-3);
});

test('a network is no powder, and a missing phase is named', async () => {
  expect((await particles(gyroid(40))).warnings.join()).toContain('far from round');
  expect((await particles(pair, { phase: 'beads' })).warnings[0]).toContain('There is no phase "beads"');
});

test('particles can be the grains of a phase, each with its own axes', async () => {
  const phases = [
    { label: 0, material: 'void' },
    { label: 1, material: { cubic: { c11: 168e3, c12: 121e3, c44: 75e3 } }, orientation: { source: 'particles' } },
  ];
  const { rows, phases: found } = await measure(pair, { type: 'orientations' }, { phases });
  const grains = rows.filter(({ Diameter }) => Diameter > 0);
  expect([found[0].grains.count, grains.map(({ Diameter }) => Math.round(Diameter))]).toEqual([2, [20, 16]]);
  expect(grains[0].Phi).not.toBe(grains[1].Phi);
});

test('a hollow particle is one, and has its outer size', async () => {
  const cavity = ballsIn(pair.size, [{ centre: [12, 14, 13], radius: 6 }]);
  const { rows } = await particles({
    ...pair,
    values: pair.values.map((label, voxel) => label - cavity.values[voxel]),
  });
  expect(rows.map(({ Diameter }) => Math.round(Diameter))).toEqual([20, 16]);
});

test('a powder in resin is the brightest solid, and the result says so', async () => {
  const phases = [
    { label: 0, name: 'resin' },
    { label: 1, name: 'powder' },
  ];
  const { count, warnings } = await particles(pair, {}, { phases });
  expect([count, warnings[0]]).toEqual([2, expect.stringContaining('"powder", was taken for the particles')]);
});
