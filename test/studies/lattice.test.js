// The expected values are those that the simulation was given.
import { describe, expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { fieldJob } from '../../app/studies/core/fields';
import { binaryStl, boxFacets, inspectPrint, numbersOf, worstDiameterError } from '../support/designs.js';
import { bodyCentred, facetsOf, inspect, voxel as edge } from '../support/inspection.js';
import { slowTest } from '../support/slow.js';
import { box, moved, Phantom, turned, union } from '../support/solids.js';

const design = { kind: 'cubic-diagonal', cellSize: 3, cells: [2, 2, 1], strutDiameter: 0.6 };
const small = { size: 48, design: { ...design, cells: [1, 1, 1] } };
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

async function valueAt({ outcome }, name, from) {
  const quantity = outcome.fields.quantities.find((candidate) => candidate.name === name);
  return (await new Engine().load(...fieldJob(quantity, { from, size: [1, 1, 1], step: [1, 1, 1] }))).values[0];
}

test('every defect of a turned and shifted print is found and measured', async () => {
  const print = {
    missing: 2,
    broken: 2,
    thin: 2,
    wavy: 2,
    pores: 2,
    powder: 12,
    turn: [4, -2, 25],
    shift: [0.2, 0, -0.3],
  };
  const found = await inspectPrint({ size: 104, seed: 2, design, print });
  const { truth, voxel, struts, fit, powder } = found;
  const row = (number) => struts.rows.find((candidate) => candidate.number === number);
  const highest = (column) =>
    struts.rows
      .filter(({ state }) => state === 'sound')
      .sort((left, right) => right[column] - left[column])
      .slice(0, 2)
      .map(({ number }) => number)
      .sort((left, right) => left - right);
  expect(found.warnings).toEqual([]);
  expect(fit.turn).toEqual(closeTo(print.turn, 0));
  expect(fit.shift).toEqual(closeTo(print.shift, 1));
  for (const state of ['missing', 'broken', 'thin']) expect(numbersOf(found, state)).toEqual(truth[state]);
  expect(worstDiameterError(found)).toBeLessThan(0.5);
  expect(highest('waviness')).toEqual(truth.wavy);
  for (const number of truth.wavy) expect(Math.abs(row(number).offset - 0.15)).toBeLessThan(voxel / 2);
  expect(highest('porosity')).toEqual(truth.pores.map(({ strut }) => strut));
  expect(powder.count).toBe(12);
  expect(Math.abs(powder.meanDiameter - truth.powder.reduce((total, one) => total + one) / 12)).toBeLessThan(voxel);
  expect(struts.byAngle.map(({ angle }) => angle)).toEqual(closeTo([0, 54.7356, 90], 3));
  expect(await valueAt(found, 'state', row(truth.missing[0]).voxel)).toBe(3);
  expect(await valueAt(found, 'deviation', row(truth.missing[0]).voxel)).toBeLessThan(-0.3);
  expect(Math.abs((await valueAt(found, 'deviation', row(truth.thin[0]).voxel)) + 0.12)).toBeLessThan(voxel / 2);
});

test('a flawless print is as stiff as its design, and one with lost struts is softer and more stressed', async () => {
  const study = { mechanics: true, load: { direction: 'z', stress: -1 }, design: { ...small.design, resolution: 24 } };
  const solve = async (print) =>
    (await inspectPrint({ ...small, print }, study, { segment: { method: 'threshold', values: [115] } })).mechanics;
  const { built, designed } = await solve({ turn: [3, 2, -4] });
  expect(Math.abs(built.relativeDensity / designed.relativeDensity - 1)).toBeLessThan(0.05);
  expect(Math.abs(built.engineering.young[2] / designed.engineering.young[2] - 1)).toBeLessThan(0.1);
  const flawed = await solve({ turn: [3, 2, -4], missing: 6 });
  expect(flawed.designed.stiffness).toEqual(designed.stiffness);
  expect(flawed.built.engineering.young[2]).toBeLessThan(0.9 * built.engineering.young[2]);
  expect(flawed.built.vonMises.nearPeak).toBeGreaterThan(1.1 * built.vonMises.nearPeak);
});

test('a sheet that is printed too thick deviates by half the excess, and has no strut table', async () => {
  const sheet = { kind: 'gyroid', cellSize: 4, wallThickness: 0.5 };
  const found = await inspectPrint(
    { size: 48, design: { ...sheet, wallThickness: 0.7 }, print: { turn: [-3, 5, 2], powder: 3, pores: 2 } },
    { design: sheet },
  );
  expect([found.struts, found.powder.count]).toEqual([null, 3]);
  expect(found.fit.turn).toEqual(closeTo([-3, 5, 2], 0));
  const [commonest] = [...found.deviation.histogram].sort((left, right) => right[1] - left[1]);
  expect(Math.abs(commonest[0] - 0.1)).toBeLessThan(found.voxel / 4);
});

describe('alignment', () => {
  const boxes = [
    [
      [0, 0, 0],
      [8, 2, 2],
    ],
    [
      [0, 0, 0],
      [2, 5, 2],
    ],
    [
      [6, 0, 0],
      [8, 2, 4],
    ],
  ];
  const files = { 'hook.stl': binaryStl(boxes.flatMap(([low, high]) => boxFacets(low, high))) };
  const hook = { size: 48, design: { path: 'hook.stl' }, print: { turn: [130, -40, 75] } };

  test('an STL is found however it lies', async () => {
    const { fit, warnings } = await inspectPrint(hook, {}, { files });
    expect([fit.turn, warnings]).toEqual([closeTo([130, -40, 75], 0), []]);
  });

  test('an STL in another unit is named as such', async () => {
    const inInches = { ...hook, design: { path: 'hook.stl', unit: 'in' } };
    const { status, warnings } = await inspectPrint(inInches, { design: hook.design }, { files });
    expect([status, warnings]).toEqual(['failed', [expect.stringMatching(/does not fit.*set design.unit to "in"/)]]);
  });

  test.each([
    [{ ...small.design, kind: 'kelvin' }, /does not fit the scan/],
    [{ ...small.design, cellSize: 4.5 }, /does not fit the scan.*times as large/],
  ])('the wrong design %j is refused', async (other, message) => {
    const { status, warnings, outcome } = await inspectPrint(small, { design: other });
    expect([status, outcome.badInput, warnings]).toEqual(['failed', true, [expect.stringMatching(message)]]);
  });

  test('a pose can be corrected, refined or given', async () => {
    const turned = { ...small, print: { turn: [0, 0, 10] } };
    const corrected = await inspectPrint(turned, { turn: [0, 0, 90] });
    expect([corrected.fit.turn, corrected.struts.sound]).toEqual([closeTo([0, 0, 100], 0), 20]);
    const rough = { turn: [3, 0, 96], shift: [0.1, 0, 0] };
    expect((await inspectPrint(turned, { alignment: 'refine', ...rough })).fit.turn).toEqual(closeTo([0, 0, 100], 0));
    const { fit, warnings } = await inspectPrint(turned, { alignment: 'manual', shift: [0.6, 0, 0] });
    expect([fit.shift, warnings[0]]).toEqual([closeTo([0.6, 0, 0], 9), expect.stringMatching(/only in part/)]);
  });

  test('struts beyond the scan are unseen, not missing', async () => {
    const prepare = [{ op: 'crop', from: [0, 0, 0], size: [48, 48, 36] }];
    const { struts, mechanics, warnings } = await inspectPrint(small, { mechanics: true }, { prepare });
    // The four lower edges and the four lower half diagonals are whole.
    expect([struts.sound, struts.unseen, mechanics]).toEqual([8, 12, null]);
    expect(warnings.join()).toMatch(/stiffness and stress are left out/);
  });
});

describe('a lattice without a table of struts', () => {
  const bcc = { kind: 'bcc', cellSize: 1.2, cells: [2, 2, 2], strutDiameter: 0.3 };

  slowTest(
    'has the struts, the deviation and the stiffness of its table when the design is an STL, between end plates too',
    async () => {
      const plates = [-1, 1].map((side) => moved(box(28, 28, 3), [0, 0, 27 * side]));
      const scan = await new Phantom([84, 84, 68], turned(union(bodyCentred(2, 24, 3.5), ...plates), 0.1, 0)).scan();
      const studies = [
        { id: 'table', type: 'lattice', design: bcc },
        { id: 'mesh', type: 'lattice', design: { path: 'it.stl' } },
      ];
      const files = { 'it.stl': binaryStl(facetsOf(bodyCentred(2, 24, 3), 29, 1)) };
      const { table, mesh } = await inspect(scan, studies, { files, answers: { specimen: 'part' } });
      for (const { struts, deviation, nodes } of [table, mesh]) {
        expect([struts.count, struts.sound, nodes.volumeRatio > 1.1]).toEqual([64, 64, true]);
        expect(Math.abs(deviation.mean / edge - 0.5)).toBeLessThan(0.15);
      }
      const [one, other] = [table, mesh].map(({ mechanics }) => mechanics.built.engineering.young[2]);
      expect(Math.abs(one / other - 1)).toBeLessThan(0.03);
    },
  );

  test('has its missing and broken struts when there is no design', async () => {
    const print = { missing: 1, broken: 1, turn: [3, 0, 10] };
    const { struts, voxel, warnings } = await inspectPrint(
      { size: 80, seed: 3, design: { ...bcc, strutDiameter: 0.24 }, print },
      { design: {} },
    );
    expect([struts.missing, struts.broken, struts.count, warnings.join()]).toEqual([
      1,
      1,
      64,
      expect.stringMatching(/Without a design/),
    ]);
    expect(Math.abs(struts.meanDiameter - 0.24) / voxel).toBeLessThan(0.3);
  });

  test('a wave on the downward faces is their roughness', async () => {
    const smooth = bodyCentred(1, 56, 5);
    // A sine of amplitude 0.8 has an Ra of 0.51 voxels.
    const wavy = (x, y, z) =>
      smooth(x, y, z) -
      (smooth(x, y, z + 0.1) < smooth(x, y, z) ? 0.8 * Math.sin((Math.abs(x) + Math.abs(y) + Math.abs(z)) / 3) : 0);
    const study = { type: 'lattice', mechanics: false, design: { kind: 'bcc', cellSize: 2.8, strutDiameter: 0.5 } };
    const { lattice } = await inspect(await new Phantom([76, 76, 72], wavy).scan(), [study], {
      answers: { specimen: 'part' },
    });
    const { upward, downward } = lattice.struts.roughness;
    expect([upward / edge < 0.1, Math.abs(downward / edge - 0.51) < 0.12]).toEqual([true, true]);
  });
});
