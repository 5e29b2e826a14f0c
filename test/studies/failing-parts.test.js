// Parts that yield and crack under fixtures and loads. Expected values are closed forms.
import { describe, expect, test } from 'vitest';
import { cell } from '../support/cells.js';
import { expectNear } from '../support/cracks.js';
import { inspect, voxel } from '../support/inspection.js';
import { greyScan } from '../support/notches.js';
import { box, plane, solvePart } from '../support/parts.js';

const size = [4, 4, 24];
const bar = cell(size, () => 1);
const regions = [plane('foot', 2, 0), plane('head', 2, 24), plane('left', 0, 0), plane('front', 1, 0)];
/** They leave a bar in uniaxial stress. */
const rollers = [
  { region: 'foot', displacement: { z: 0 } },
  { region: 'left', displacement: { x: 0 } },
  { region: 'front', displacement: { y: 0 } },
];
const pulled = (force) => ({ fixtures: rollers, loads: [{ region: 'head', force: [0, 0, force] }] });
const moved = (z) => ({ fixtures: [...rollers, { region: 'head', displacement: { z } }] });
const run = (type, material, study, { labels = bar, ...recipe } = {}) =>
  solvePart(labels, regions, { type, ...study }, { materials: ['void', material], ...recipe }, { threads: 1 });

describe('a metal bar', () => {
  const metal = { young: 100_000, poisson: 0.3, yieldStress: 200, hardening: 5000 };
  const stretchAt = (stress) => 24 * (stress / 100_000 + Math.max(0, stress - 200) / 5000);

  test('stretches under a force as its law says, and keeps its plastic part', async () => {
    const { travel, springRate, permanentSet, field } = await run('load', metal, {
      ...pulled(16 * 250),
      preset: { steps: 5 },
    });
    travel.forEach(({ force, displacement }, step) => {
      expectNear(force, 800 * (step + 1), 1e-3);
      expectNear(displacement, stretchAt(50 * (step + 1)), 0.02);
    });
    expectNear(springRate, (100_000 * 16) / 24, 1e-3);
    expectNear(permanentSet, (24 * 50) / 5000, 0.01);
    expectNear(Math.max(...(await field('displacement-z'))), (stretchAt(250) * 23.5) / 24, 0.01);
  });

  test('names a torque as such, and a load that makes its own corner flow', async () => {
    const warningsOf = async (load, more) => {
      const study = { type: 'load', fixtures: [{ region: 'foot' }], loads: [load], preset: { steps: 8 }, ...more };
      const corner = box('corner', [-1, -1, 23], [1, 1, 25]);
      return (await solvePart(bar, [...regions, corner], study, { materials: ['void', metal] })).warnings.join();
    };
    expect(await warningsOf({ region: 'head', torque: [0, 0, 30] })).toMatch(/a torque of 30(\.0)? N·mm/);
    const stub = { fixtures: [{ region: 'left' }], travel: 0.005 };
    expect(await warningsOf({ region: 'corner', force: [0, 0, 10] }, stub)).toMatch(/flows most at "corner"/);
  });

  test('has a range that holds the true section of a thin strut, which its voxels miss', async () => {
    const scan = greyScan([16, 16, 24], (x, y) => 2.5 - Math.hypot(x - 8, y - 8));
    const study = { type: 'load', fixtures: [{ region: 'foot' }, { region: 'head', displacement: { z: 0.012 } }] };
    const ends = [box('foot', [0, 0, 0], [1, 1, 0.1]), box('head', [0, 0, 1.1], [1, 1, 1.2])];
    const { load } = await inspect(scan, [study], {
      material: { ...metal, hardening: 0 },
      regions: ends,
      answers: { specimen: 'part' },
    });
    const [{ low, high }] = load.errorBudget.ranges;
    const expected = 200 * Math.PI * (2.5 * voxel) ** 2;
    expect([low < expected, high > expected]).toEqual([true, true]);
  });

  test('takes the same force when its end is moved', async () => {
    const { travel } = await run('load', metal, { ...moved(stretchAt(250)), preset: { steps: 6 } });
    expectNear(travel.at(-1).force, 16 * 250, 2e-3);
  });

  test('collapses under more than its limit load, and is pushed through it by a travel', async () => {
    const soft = { ...metal, hardening: 0 };
    const stopped = await run('load', soft, { ...pulled(16 * 250), preset: { steps: 3 } });
    expect([stopped.status, stopped.warnings[0]]).toEqual([
      'not-converged',
      expect.stringMatching(/beyond the limit load.*"travel"/),
    ]);
    const { suggestedTravel } = await run('load', soft, { ...pulled(100), preset: { steps: 1 } });
    const { limitLoad, errorBudget } = await run('load', soft, {
      ...pulled(100),
      travel: 1.1 * suggestedTravel,
      preset: { steps: 8 },
      errorBudget: true,
    });
    expectNear(limitLoad, 16 * 200, 2e-3);
    expect(errorBudget.ranges[0].high / errorBudget.ranges[0].low).toBeLessThan(1.01);
  });

  test.each([
    ['a part', pulled(1)],
    ['a specimen', { boundary: 'specimen' }],
  ])('as %s, hardens up to its failure strain and then tears', async (kind, study) => {
    const { parted, peakLoad, peakStress, crackArea, steps } = await run(
      'fracture',
      metal,
      { ...study, model: 'ductile', failureStrain: '3 %', damageStep: 0.6 },
      {
        labels: cell(size, (x, y, z) => Number(x + y > 0 || z !== 12)),
      },
    );
    // The voxel that is missing takes a sixteenth of the section.
    const stress = peakStress ?? peakLoad / 16;
    expect(stress).toBeLessThan(1.03 * (200 + 5000 * 0.03));
    expect(stress).toBeGreaterThan(0.85 * (200 + 5000 * 0.03));
    expect([parted, steps[2].damage]).toEqual([true, 0]);
    // From a flat tear to one along a band of shear at 45°.
    expect([crackArea > 0.9 * 16, crackArea < 1.1 * Math.SQRT2 * 16]).toEqual([true, true]);
  });
});

test('a ductile cell starts to tear at its failure strain, and never in compression', async () => {
  const metal = { young: 100_000, poisson: 0.3, yieldStress: 200, powerHardening: { modulus: 300, exponent: 0.5 } };
  const strained = (zz) =>
    run(
      'fracture',
      metal,
      { model: 'ductile', failureStrain: '4 %', path: [{ strain: { zz }, steps: 100 }] },
      { labels: cell([2, 2, 2], () => 1) },
    );
  const { steps } = await strained(0.05);
  const { strain, stress } = steps.find(({ damage }) => damage > 0);
  expectNear(stress[2], 200 + 300 * 0.2, 0.005);
  expectNear(strain[2] - stress[2] / 100_000, 0.04, 0.03);
  expect((await strained(-0.1)).steps.at(-1).damage).toBe(0);
});

describe('a brittle bar', () => {
  const glass = { young: 1000, poisson: 0.3, crackEnergy: 0.001 };
  const strength = Math.sqrt((3 * 0.001 * 1000) / (8 * 2));

  test.each([
    ['a small force', pulled(1e-3), 1e-3],
    ['a force far beyond its strength', pulled(1e5), 1e5],
  ])('breaks at its strength under %s', async (name, study, given) => {
    const { peakLoad, loadFactor, parted } = await run('fracture', glass, study);
    expectNear(peakLoad, 16 * strength, 0.01);
    expect([loadFactor * given, parted]).toEqual([expect.closeTo(peakLoad, 4), true]);
  });

  test('breaks from its pore, alike under a force and a displacement, and takes G times the ligament', async () => {
    const labels = cell([12, 4, 24], (x, y, z) => Number(Math.abs(x - 7.5) > 2 || z !== 14));
    const ends = (head) => ({ fixtures: [{ region: 'foot' }, ...head], errorBudget: true });
    const found = [
      await run('fracture', glass, { ...pulled(1), errorBudget: true }, { labels }),
      await run('fracture', glass, ends([{ region: 'head', displacement: { x: 0, y: 0, z: 1 } }]), { labels }),
    ];
    for (const { crack, errorBudget, peakLoad, dependsOnGrid } of found) {
      expect(Math.abs(crack.origin.position[2] - 14.5)).toBeLessThan(1.1);
      expect([errorBudget.ranges[0].low < 0.9 * peakLoad, dependsOnGrid]).toEqual([true, true]);
    }
    expectNear(found[1].crackArea, 8 * 4, 0.1);
    expectNear(found[1].dissipatedEnergy, 0.001 * 8 * 4, 0.3);
    expectNear(found[0].peakLoad, found[1].peakLoad, 0.15);
  });

  test('is not carried away by a pressure on its broken surface', async () => {
    const labels = cell([24, 2, 24], (x, y, z) => Number(Math.abs(Math.hypot(x - 11.5, z - 11.5) - 8.5) < 2.5));
    const ring = [
      { name: 'bore', cylinder: { from: [12, -1, 12], to: [12, 3, 12], radius: 7 } },
      box('foot', [11, -1, -1], [13, 3, 2]),
    ];
    const study = { type: 'fracture', fixtures: [{ region: 'foot' }], loads: [{ region: 'bore', pressure: 1 }] };
    const { crackArea, dissipatedEnergy } = await solvePart(labels, ring, study, { materials: ['void', glass] });
    // At least one cut through the wall.
    expect(crackArea).toBeGreaterThan(0.8 * 5 * 2);
    expect(dissipatedEnergy).toBeGreaterThan(0.8 * 0.001 * 5 * 2);
  });

  test('says so when the crack starts at a grip', async () => {
    const study = {
      type: 'fracture',
      fixtures: [{ region: 'wall' }],
      loads: [{ region: 'head', force: [1, 0, 0] }],
      partedBelow: 0.5,
    };
    const { warnings } = await solvePart(bar, [...regions, box('wall', [-1, -1, -1], [5, 5, 3])], study, {
      materials: ['void', glass],
    });
    expect(warnings).toContainEqual(expect.stringContaining('The crack starts at "wall"'));
  });

  test('bad input names its cause', async () => {
    const refusal = (type, study) =>
      run(type, glass, study).then(
        ({ warnings }) => warnings[0],
        ({ message }) => message,
      );
    const [load] = pulled(1).loads;
    const twoCases = { fixtures: rollers, loads: ['a', 'b'].map((name) => ({ ...load, case: name })) };
    expect(await refusal('fracture', twoCases)).toMatch(/one load case.*"a" and "b"/);
    expect(await refusal('fracture', { loads: [load] })).toMatch(/Nothing holds the part/);
    expect(await refusal('fracture', { ...pulled(1), path: [{ strain: { zz: 0.01 } }] })).toMatch(/no "path"/);
    expect(await refusal('fracture', { model: 'ductile', failureStrain: 0 })).toMatch(/above 0/);
    expect(await refusal('fracture', { model: 'ductile' })).toMatch(/needs a solid with a yield stress/);
    expect(await refusal('fracture', { ...pulled(1), direction: 'x' })).toMatch(/no "direction"/);
    expect(await refusal('load', { ...pulled(1), preset: { test: 'compression' } })).toMatch(/only the steps/);
    expect(await refusal('load', { travel: 1 })).toMatch(/Only a part has a "travel"/);
    expect(await refusal('load', { ...moved(1), travel: 1 })).toMatch(/has none/);
    expect(await refusal('load', { ...pulled(1), finiteStrain: true })).toMatch(/small strain/);
  });
});
