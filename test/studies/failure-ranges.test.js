// Boxels beyond elasticity, the ranges of their results, and what a crack study warns of.
import { describe, expect, test } from 'vitest';
import { cell, randomFrom } from '../support/cells.js';
import { expectNear, notchedPlate } from '../support/cracks.js';
import { slowTest } from '../support/slow.js';
import { solve } from '../support/solve.js';

const metal = { young: 70_000, poisson: 0.33, yieldStress: 200, hardening: 700, crackEnergy: 0.02 };
const studies = {
  yieldStress: { type: 'load', preset: { strain: '0.8 %', steps: 6 } },
  factor: { type: 'strength' },
  peakStress: { type: 'fracture', length: 8, partedBelow: 0.5, savedSteps: 1 },
};

/** Round pores, most of which are smaller than a boxel of 4³. */
function porous(size) {
  const random = randomFrom(3);
  const pores = Array.from({ length: (size[0] * size[1] * size[2]) / 260 }, () => [
    ...size.map((side) => side * random()),
    1.2 + 1.8 * random(),
  ]);
  return cell(size, (x, y, z) =>
    Number(pores.every(([a, b, c, radius]) => (x - a) ** 2 + (y - b) ** 2 + (z - c) ** 2 > radius ** 2)),
  );
}

describe('boxels with pores', () => {
  const labels = porous([32, 32, 32]);

  test.each(Object.keys(studies))('are calibrated to the %s of their voxels, which their range holds', async (key) => {
    const run = (grid, errorBudget = false) =>
      solve(labels, ['void', metal], { ...studies[key], errorBudget }, { grid });
    const [fine, coarse, plain] = [
      await run({ boxel: 1 }),
      await run({ boxel: 4 }, true),
      await run({ boxel: 4, poreMixing: 'majority' }),
    ];
    expectNear(coarse[key], fine[key], key === 'peakStress' ? 0.08 : 0.05);
    expect(plain[key]).toBeGreaterThan(1.1 * fine[key]);
    expect([plain.calibration, plain.warnings.length > 0]).toEqual([undefined, true]);
    const { low, high } = coarse.errorBudget.ranges.find(({ name }) => name === key);
    expect([low < fine[key], high > fine[key]]).toEqual([true, true]);
    expect(coarse.errorBudget.parts.map(({ cause }) => cause)).toEqual(
      expect.arrayContaining(['boxels', 'resolution', 'threshold', 'boundary']),
    );
  });

  slowTest('offer the zone in which they flow, which is then solved on its voxels', async () => {
    const run = (more, boxel = 4) =>
      solve(labels, ['void', metal], { ...studies.yieldStress, ...more }, { grid: { boxel } });
    const { suggestedZone } = await run({});
    const [zone, fine] = [await run({ zone: suggestedZone }), await run({}, 1)];
    expect([zone.grid.cells, zone.yieldStress]).toEqual([[32, 32, 32], fine.yieldStress]);
    expect((await run({ zone: { from: [20, 0, 4], size: [16, 8, 8] } })).zone).toEqual({
      from: [20, 0, 4],
      size: [12, 8, 8],
    });
    await expect(run({ zone: { from: [40, 0, 0], size: [4, 4, 4] } })).rejects.toThrow(/zone lies outside/);
  });
});

describe('a thin layer is not averaged away', () => {
  const size = [16, 16, 32];

  test.each([
    ['yieldStress', 16],
    ['factor', 16],
    ['factor', 64],
  ])('a flat pore over half the section lowers the %s as on the voxels, %i wide', async (key, width) => {
    const labels = cell([width, 16, 2 * width], (x, y, z) => Number(z !== 13 || x >= width / 2));
    const run = (boxel) =>
      solve(
        labels,
        ['void', { ...metal, hardening: 0 }],
        { ...studies[key], errorBudget: boxel > 1 },
        { grid: { boxel } },
      );
    const [fine, coarse] = [await run(1), await run(4)];
    expect(fine[key]).toBeLessThan(0.9 * 200);
    expectNear(coarse[key], fine[key], 0.05);
    const [down, up] = coarse.errorBudget.parts.find(({ cause }) => cause === 'boxels').reach;
    expect([fine[key] > coarse[key] * (1 + down), fine[key] < coarse[key] * (1 + up)]).toEqual([true, true]);
  });

  test('a weak layer one voxel thick sets the peak of a crack', async () => {
    const labels = cell(size, (x, y, z) => Number(z === 13));
    const materials = [0.02, 0.0002].map((crackEnergy) => ({ young: 70_000, poisson: 0, crackEnergy }));
    const { crack, peakStress } = await solve(labels, materials, studies.peakStress, { grid: { boxel: 4 } });
    expect(Math.abs(crack.origin.position[2] - 13.5)).toBeLessThan(2);
    expect(peakStress).toBeLessThan(0.6 * Math.sqrt((3 * 0.02 * 70_000) / (8 * 8)));
  });
});

describe('a crack study', () => {
  const glass = { young: 1000, poisson: 0.3, crackEnergy: 0.001 };
  const crack = (labels, study) =>
    solve(labels, ['void', glass], { type: 'fracture', savedSteps: 1, ...study }, { threads: 1 });
  const { labels, notch } = notchedPlate([24, 24], 0.25);

  test('names a notch that lies along the pull', async () => {
    const warningsOf = async (direction) =>
      (await crack(labels, { notch, direction, partedBelow: 0.5 })).warnings.join();
    expect(await warningsOf('x')).toMatch(/notch lies along the pull.*pull along y/);
    expect(await warningsOf('y')).not.toMatch(/notch/);
  });

  test('says when it was ended early, so that its crack is not whole', async () => {
    const warningsOf = async (partedBelow) =>
      (await crack(labels, { notch, direction: 'y', partedBelow })).warnings.join();
    expect(await warningsOf(0.5)).toMatch(/ended at [1-4]\d % of its largest stress.*not final/);
    expect(await warningsOf(undefined)).not.toMatch(/not final/);
  });

  test('names a crack that runs along a mirror face', async () => {
    const warningsOf = async (y) =>
      (
        await crack(labels, { notch: { ...notch, from: [0, y, 0] }, direction: 'y', boundary: 'mirror' })
      ).warnings.join();
    expect(await warningsOf(0)).toMatch(/runs along a mirror face, where it takes only half its energy/);
    expect(await warningsOf(12)).not.toMatch(/mirror/);
  });

  test('says whether its peak depends on the grid', async () => {
    const found = [
      await crack(labels, { notch, direction: 'y' }),
      await crack(labels, { notch, direction: 'y', length: 3 }),
    ];
    expect(found.map(({ dependsOnGrid }) => dependsOnGrid)).toEqual([true, false]);
  });

  test('starts from a slanted crack of the scan, whose two sides its voxels leave joined at their edges', async () => {
    const cracked = cell([32, 12, 32], (x, y, z) => Number(x !== z || Math.abs(x - 16) > 7));
    const [joined, cut] = [
      await crack(cracked, { partedBelow: 0.5 }),
      await crack(cracked, { partedBelow: 0.5, starter: 'longest' }),
    ];
    const modulus = ({ steps: [{ stress, strain }] }) => stress[2] / strain[2];
    expect(modulus(cut)).toBeLessThan(0.9 * modulus(joined));
    expect(Math.abs(Math.abs(cut.crack.origin.position[0] - 17) - 8)).toBeLessThan(2.5);
    expect(cut.warnings.join()).not.toMatch(/starter lies along/);
    const along = await crack(cracked, { partedBelow: 0.5, starter: 'longest', direction: 'y' });
    expect(along.warnings.join()).toMatch(/starter lies along the pull/);
    expect((await crack(labels, { starter: 'all' })).warnings[0]).toMatch(/no crack to start from/);
  });
});

describe('the range for the voxel size', () => {
  const reachOf = ({ errorBudget }) => errorBudget.parts.find(({ cause }) => cause === 'resolution').reach;

  test.each([
    ['hardens', 5000, 200],
    ['cracks before it yields', 0, 2000],
  ])('holds the peak on cells of twice the edge, of a ductile metal that %s', async (_, hardening, yieldStress) => {
    const [young, energy] = [70_000, 10];
    // A flawless bar tears when its work, (σ² − σy²)/2H + σ²/2E, reaches 3G/16ℓ. Here ℓ is two cells of 1 mm.
    const tearsAt = (work) =>
      hardening
        ? Math.sqrt((2 * work + yieldStress ** 2 / hardening) / (1 / hardening + 1 / young))
        : Math.sqrt(2 * young * work);
    const material = { young, poisson: 0.3, yieldStress, hardening, crackEnergy: (16 * 2 * energy) / 3 };
    const study = { type: 'fracture', model: 'ductile', savedSteps: 1, errorBudget: true };
    const found = await solve(
      cell([4, 4, 4], () => 1),
      ['void', material],
      study,
      { threads: 1 },
    );
    const steps = found.errorBudget.parts.find(({ cause }) => cause === 'solver').reach;
    const [least, most] = steps.map((share) => found.peakStress * (1 + share));
    expect(least / tearsAt(energy)).toBeLessThan(1.001);
    expect(most / tearsAt(energy)).toBeGreaterThan(1);
    expect(found.dependsOnGrid).toBe(true);
    expectNear(reachOf(found)[1], tearsAt(energy) / tearsAt(energy / 2) - 1, 0.1);
    expect(found.errorBudget.advice).toMatch(/failure strain/);
  });

  test('counts a flaw one voxel thick that lies in none of the parts of the scan', async () => {
    const labels = cell([64, 16, 128], (x, y, z) => Number(z !== 13 || x >= 32));
    const study = { ...studies.factor, errorBudget: true };
    const found = await solve(labels, ['void', { ...metal, hardening: 0 }], study, { grid: { boxel: 4 } });
    // Voxels of twice the edge lose the flaw, and the solid then carries its yield stress.
    expect(found.factor * (1 + reachOf(found)[1])).toBeGreaterThan(0.9 * 200);
  });
});
