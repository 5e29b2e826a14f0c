import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { curveOf } from '../../app/materials/curve-file';
import { fitCurve } from '../../app/materials/fit-curve';
import { parseTables } from '../../app/system/table-file';
import { tomomech } from '../support/command.js';
import { curveText, engineering, trueCurve, voce, writeCurve } from '../support/curves.js';
import { expectClose, follow, pull } from '../support/laws.js';

const read = (text, options) => curveOf('curve.csv', parseTables('curve.csv', text), options);
const fitTrue = (points, kind) => fitCurve({ points, measure: 'true' }, kind);
const ratios = (found, expected) => expected.map((value, at) => found[at] / value - 1);

test('Voce and power curves give back their parameters', () => {
  const first = fitTrue(trueCurve((plastic) => voce(plastic) + 400 * plastic));
  const { yieldStress, hardening, voceHardening } = first.inputs;
  const found = [first.young, yieldStress, hardening, voceHardening.saturation, voceHardening.rate, first.proofStress];
  expectClose(ratios(found, [7e4, 200, 400, 150, 25, voce(0.002) + 0.8]), Array(6).fill(0), 1e-4);
  const { inputs, error } = fitTrue(trueCurve((plastic) => 75 + 416 * plastic ** 0.39));
  expectClose(ratios([inputs.yieldStress, ...Object.values(inputs.powerHardening)], [75, 416, 0.39]), [0, 0, 0], 1e-4);
  expect(error).toBeLessThan(1e-3);
});

test('slack, noise, an unloading loop and necking do not mislead the fit', () => {
  const test = engineering(trueCurve(voce)).map(([strain, stress], at) => [
    strain + 0.001,
    stress + 0.5 * Math.sin(at * at),
  ]);
  const loop = [50, 150, 50].map((drop) => [test[70][0] - drop / 7e4, test[70][1] - drop]);
  const points = [
    [0, 0],
    [5e-4, 1],
    ...test.slice(1, 71),
    ...loop,
    ...test.slice(71),
    [0.15, 280],
    [0.17, 200],
    [0.171, 0],
  ];
  const { young, inputs, error } = fitCurve({ points, measure: 'engineering' }, 'voce');
  expectClose(
    ratios([young, inputs.yieldStress, ...Object.values(inputs.voceHardening)], [7e4, 200, 150, 25]),
    [0, 0, 0, 0],
    0.02,
  );
  expectClose(error, 0.5 / Math.SQRT2, 0.1);
});

test('a curve with a plateau becomes a table, which the engine then follows', async () => {
  const points = trueCurve((plastic) => 300 + 200 * (1 - Math.exp(-30 * Math.max(0, plastic - 0.03))));
  const { kind, young, inputs } = fitTrue(points);
  expect(kind).toBe('table');
  const steps = await follow(
    { young, poisson: 0.3, ...inputs },
    points.map(([strain]) => pull(strain)),
  );
  expectClose(
    steps.map(({ stress }) => stress[0]),
    points.map(([, stress]) => stress),
    1,
  );
});

test.each([
  ['True strain (%),True stress (GPa)', [100, 1e-3], 'true', 0],
  ['Eng. strain [mm/mm],Eng. stress [N/mm²]', [1, 1], 'engineering', 0],
  ['Strain (µm/m),Stress (ksi)', [1e6, 1 / 6.89475729], 'engineering', 1],
  ['strain_pct,stress_GPa', [100, 1e-3], 'engineering', 1],
  ['Strain,Stress\n(%),(MPa)', [100, 1], 'engineering', 1],
  ['Strain,Stress\n%,MPa', [100, 1], 'engineering', 2],
  ['strain,stress', [100, 1], 'engineering', 3],
  ['', [1, 1], 'engineering', 3],
])('the headings %j give the units and the measure, or a guess that is told', (heading, scales, measure, guesses) => {
  const curve = read(curveText(heading, trueCurve(voce), scales));
  expectClose(ratios(curve.points.at(-1), trueCurve(voce).at(-1)), [0, 0], 1e-5);
  expect([curve.measure, curve.guesses.length]).toEqual([measure, guesses]);
});

test.each([
  ['Time (s),Force (N)', trueCurve(voce), /no columns of strain and stress/],
  ['Strain (mm),Stress (MPa)', trueCurve(voce), /"mm" is not a unit of strain/],
  ['Strain,True stress', trueCurve(voce), /Only one of/],
  ['Strain,Stress', trueCurve(voce).slice(0, 20), /never reaches 0.2 %/],
  ['Strain,Stress', trueCurve(voce).slice(0, 3), /only 3 points/],
  ['Strain,Stress', trueCurve(voce).map((point) => point.map((value) => -value)), /as positive numbers/],
])('a curve headed %j that cannot be fitted says why (%#)', (heading, points, message) => {
  expect(() => fitCurve(read(curveText(heading, points)))).toThrow(message);
});

test('the command prints a material for a project, and refuses a bad ratio', async () => {
  const path = writeCurve(curveText('Strain (%),Stress (MPa)', engineering(trueCurve(voce)), [100, 1]));
  const { status, stdout } = await tomomech(['fit', path, '--poisson', '0.33']);
  const { material } = parse(stdout);
  expect([status, material.law, material.poisson]).toEqual([0, 'j2', 0.33]);
  expectClose(
    ratios([material.young, material.yieldStress, material.voceHardening.rate], [7e4, 200, 25]),
    [0, 0, 0],
    0.005,
  );
  expect(stdout).toMatch(/^# .*0\.2 % yield stress is 206/);
  const refused = await tomomech(['fit', path, '--poisson', '3']);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/--poisson: .*below 0.5/)]);
});
