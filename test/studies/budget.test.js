import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { cell, gyroid, sphere, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { references } from '../support/reference-cells.js';
import { isThorough } from '../support/files.js';
import { slowTest } from '../support/slow.js';
import { pipelineAt, pipelineOf, solve } from '../support/solve.js';

const solid = { young: 1, poisson: 0.3, conductivity: 1 };
const fans = (shape, n) => references.find((reference) => reference.shape === shape && reference.n === n);
const partOf = ({ errorBudget }, cause) => errorBudget.parts.find((part) => part.cause === cause);
const holds = ({ low, high }, value) => low <= value && value <= high;

describe('boxels', () => {
  test.each(isThorough ? [4, 5] : [4])(
    'of %i voxels calibrate themselves on a gyroid, and their range holds the full resolution',
    async (boxel) => {
      const found = await solve(
        gyroid(64),
        ['void', solid],
        { errorBudget: true, load: { stress: 1 } },
        // Too little for the voxels, which would take the place of the calibration.
        { grid: { boxel, memory: 0.01 } },
      );
      const [along, , shear] = fans('gyroid', 64).stiffness;
      for (const [entry, value] of [
        [0, along],
        [5, shear],
      ]) {
        expect(Math.abs(found.stiffness[entry][entry] / value - 1)).toBeLessThan(0.03);
        expect(holds(found.errorBudget.ranges[entry], value)).toBe(true);
      }
      expect(found.grid.calibration.checkCells[0]).toBeLessThan(64);
      // The field still bears the stress that was asked for.
      const share = gyroid(64).values.reduce((total, label) => total + label) / 64 ** 3;
      expect(found.load.phases[0].stress[2] * share).toBeCloseTo(1, 1);
    },
  );

  slowTest('give way to the voxels where they are in doubt, if those fit the memory', async () => {
    // Sheets that are thinner than the smaller of the two boxel sizes.
    const wave = (at) => (2 * Math.PI * 3 * (at + 0.5)) / 56;
    const level = (x, y, z) => Math.cos(wave(x)) + Math.cos(wave(y) + 1) + Math.cos((wave(z) * 2) / 3);
    const sheets = cell([56, 56, 56], (x, y, z) => Number(Math.abs(level(x, y, z)) < 0.25));
    const run = (grid) => solve(sheets, ['void', solid], { errorBudget: grid.boxel > 1 }, { grid });
    const [voxels, checked, cramped] = [
      await run({ boxel: 1 }),
      await run({ boxel: 4 }),
      await run({ boxel: 4, memory: 0.01 }),
    ];
    expect([checked, cramped].map(({ grid }) => grid.calibration.checkCells[0])).toEqual([56, 28]);
    expect(partOf(cramped, 'boxels').reach[1]).toBeGreaterThan(0.03);
    voxels.stiffness.forEach((row, entry) =>
      expect(Math.abs(checked.stiffness[entry][entry] / row[entry] - 1)).toBeLessThan(checked.estimatedError),
    );
    expect(checked.estimatedError).toBeLessThan(0.02);
  });

  test('with a plain rule keep its result, and the range shows its error', async () => {
    const found = await solve(
      gyroid(64),
      ['void', solid],
      { errorBudget: true },
      { grid: { boxel: 4, poreMixing: 'voigt' } },
    );
    expect(found.grid.calibration).toBeUndefined();
    expect(found.stiffness[0][0]).toBeGreaterThan(1.03 * fans('gyroid', 64).stiffness[0]);
    expect(holds(found.errorBudget.ranges[0], fans('gyroid', 64).stiffness[0])).toBe(true);
    expect(found.warnings.join()).toContain('by a plain rule');
  });

  test('warn when they join or part the solid', async () => {
    const warnings = async (labelAt, poreMixing) =>
      (
        await solve(cell([16, 16, 16], labelAt), ['void', solid], {}, { grid: { boxel: 4, poreMixing } })
      ).warnings.join();
    expect(await warnings((x) => Number(x !== 5), 'voigt')).toContain('Coarsening joins');
    expect(await warnings((x, y, z) => Number(z >> 2 !== 1 || (x === 5 && y === 5)), 'majority')).toContain(
      'Coarsening parts',
    );
    expect(await warnings((x, y) => Number(x > 5 || y > 5), 'voigt')).not.toContain('Coarsening');
  });
});

test('a coarse start gives a provisional result first, and the same final one', async () => {
  const run = async (coarseStart) => {
    const said = [];
    const studies = [{ id: 'it', type: 'conductivity', coarseStart, errorBudget: false, tolerance: 1e-5 }];
    const path = writeProject(scratch(), sphere(80, 0.3), [solid, 'void'], { studies });
    const { results } = await runProject(
      await pipelineAt(path, { report: ({ provisional }) => provisional && said.push(provisional) }),
    );
    return { said, ...results.studies.it };
  };
  const [started, bare] = [await run(true), await run(false)];
  // Maxwell's formula gives 0.84.
  expect([started.said, bare.said]).toEqual([[expect.stringMatching(/^Provisional.*conductivity of 0\.8[234]/)], []]);
  expect(started.conductivity[0][0] / bare.conductivity[0][0]).toBeCloseTo(1, 6);
  expect(started.history[0][0]).toBeLessThan(bare.history[0][0]);
});

describe('an error budget', () => {
  const casting = async (...studies) => {
    const recipe = {
      scan: { simulate: { kind: 'casting', seed: 3, size: 48 } },
      segment: { method: 'threshold', values: [115] },
      phases: [
        { label: 0, material: 'void' },
        { label: 1, material: solid },
      ],
      studies,
    };
    return (await runProject(pipelineOf(recipe))).results.studies;
  };

  test('names the threshold of a blurred scan, for stiffness, conductivity and porosity', async () => {
    const found = await casting({ type: 'stiffness' }, { type: 'conductivity' }, { type: 'pores' });
    for (const { errorBudget } of Object.values(found))
      expect(errorBudget).toMatchObject({ largest: 'threshold', full: false });
    // Few round pores lower the conductivity by 1.5 times their fraction (Maxwell).
    const { value, high } = found.pores.errorBudget.ranges[0];
    const expected = (1.5 * (high - value)) / (1 - value);
    expect(-partOf(found.conductivity, 'threshold').reach[0] / expected).toBeCloseTo(1.2, 0);
    expect(partOf(found.stiffness, 'boundary').reach).toEqual([0, 0]);
    expect(found.stiffness.errorBudget.leftOut).toContain('material constants');
  });

  test('in full has the scatter of the octants, and the size for a wanted precision', async () => {
    // Each octant is uniform, so its conductivity is that of its material.
    const image = cell([16, 16, 16], (x) => x >> 3);
    const study = { type: 'conductivity', errorBudget: 'full', wantedPrecision: '5 %' };
    const found = await solve(image, [solid, { ...solid, conductivity: 3 }], study);
    const error = 2.36 / Math.sqrt(7) / 2;
    expect(partOf(found, 'sample').reach[1]).toBeCloseTo(error, 4);
    expect(partOf(found, 'sample').method).toContain(`${Math.ceil(16 * (error / 0.05) ** (2 / 3))} voxels`);
    expect(partOf(found, 'threshold').reach).toBeNull();
  });

  test('reaches towards the mirror boundary where the faces hardly meet', async () => {
    // Walls end in ribs, of which only a quarter meet across the faces.
    const walls = cell([32, 32, 32], (x, y, z) => Number(x % 16 >= (z < 28 ? 0 : 6) && x % 16 < (z < 4 ? 8 : 14)));
    const [periodic, mirrored] = [
      await solve(walls, ['void', solid], { errorBudget: true }),
      await solve(walls, ['void', solid], { boundary: 'mirror' }),
    ];
    expect(mirrored.stiffness[2][2]).toBeGreaterThan(1.05 * periodic.stiffness[2][2]);
    expect(holds(periodic.errorBudget.ranges[2], mirrored.stiffness[2][2])).toBe(true);
  });
});

test('a modulus that is zero only because a slanted strut misses its periodic image has a range, from the boundary', async () => {
  const strut = cell([32, 32, 32], (x, y, z) => Number(Math.hypot(x - 8 - z / 2, y - 16) < 4));
  const [periodic, mirrored] = [
    await solve(strut, ['void', solid], { errorBudget: true }),
    await solve(strut, ['void', solid], { boundary: 'mirror' }),
  ];
  expect([periodic.stiffness[2][2], periodic.errorBudget.largest]).toEqual([0, 'boundary']);
  expect(periodic.errorBudget.ranges.slice(0, 2).map(({ high }) => high)).toEqual([0, 0]);
  expect(holds(periodic.errorBudget.ranges[2], mirrored.stiffness[2][2])).toBe(true);
});
