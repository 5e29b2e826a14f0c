import { test } from 'vitest';
import { seriesVariable, sumSeries } from '../../app/mechanics/contrast-series';
import { conductor, obnosov, obnosovCell, solveCell, stepsToSettle } from '../support/methods.js';
import { exactCoefficients, seriesOfSquare, tabulated } from '../support/series.js';
import { validate, validateRange } from '../support/validation.js';

const paper = 'Moulinec, Suquet and Milton 2018';
const source = `${paper}, recomputed`;
const plain = { series: 'basic', scheme: 'spectral', nyquist: 'kept' };

const sumAt = (kind, coefficients, contrast) => sumSeries(coefficients, seriesVariable(kind, contrast));

test.each([
  ['brown', [1, 1 / 4, -3 / 32, 5 / 128, -0.01806640625]],
  ['basic', [1, 0.5, 0.125, 0.0625, 0.0234375]],
  ['eyre-milton', [1, 1, 0.5, -0.5, -0.625]],
])('the first coefficients of the %s series are exact on any grid', async (series, expected) => {
  const ours = (await seriesOfSquare(128, { ...plain, series, order: 4 })).coefficients;
  validate(`d₀ to d₄ of the ${series} series, 128²`, { source: 'Closed form', expected, ours, absolute: 1e-7 });
});

test('the 26 tabulated coefficients, and the divergence that they lead to', async () => {
  const { coefficients } = await seriesOfSquare(128, { ...plain, order: 100 });
  tabulated.forEach((expected, order) =>
    validate(`d${order}, 128²`, {
      source: `${paper}, appendix C`,
      expected,
      ours: coefficients[order],
      relative: 1e-7,
    }),
  );
  validate('Contrast −0.1 at order 15', {
    source,
    expected: 0.49107,
    ours: sumAt('basic', coefficients.slice(0, 16), -0.1),
    absolute: 5e-6,
  });
  validateRange('Contrast −0.1 at order 100', { source, ours: sumAt('basic', coefficients, -0.1), most: -1e3 });
});

test('with the Nyquist rule', async () => {
  const { coefficients } = await seriesOfSquare(128, { series: 'basic', scheme: 'spectral', order: 400 });
  const [expected, ours] = [
    [1.17130964e-2, 3.48118783e-5, 4.79237622e-6],
    [5, 13, 25].map((order) => coefficients[order]),
  ];
  validate('d5, d13 and d25 with the Nyquist rule', { source, expected, ours, relative: 1e-7 });
  const swept = [0.1, 10].map((contrast) => sumAt('basic', coefficients, contrast));
  validate('Contrasts 0.1 and 10 from 400 terms', {
    source,
    expected: [0.64755868, 1.54420839],
    ours: swept,
    absolute: 1e-7,
  });
});

test.each([
  ['spectral without the Nyquist rule', plain, 2772, paper],
  ['spectral', { scheme: 'spectral' }, 2719.5, source],
  ['central', { scheme: 'central' }, 32, paper],
  ['forward', { scheme: 'forward' }, 18, paper],
])('d30 in the scheme %s', async (name, scheme, expected, from) => {
  const { coefficients } = await seriesOfSquare(512, { series: 'basic', order: 30, ...scheme });
  validate(`d30 over the exact one, 512², ${name}`, {
    source: from,
    expected,
    ours: coefficients[30] / 1.34543e-10,
    relative: 0.02,
  });
});

test('the exact series reach negative contrasts', () => {
  const exact = (name, kind, terms, contrast, expected) =>
    validate(name, {
      source: 'Closed form',
      expected,
      ours: sumAt(kind, exactCoefficients(kind, terms), contrast),
      absolute: 1e-9,
    });
  exact("Brown's exact series at −0.3", 'brown', 800, -0.3, 0.19245009);
  exact('The exact basic series at −10', 'basic', 60, -10, 2.035400978);
  exact('The exact Eyre–Milton series at 10', 'eyre-milton', 60, 10, obnosov(10));
  const ours = Object.entries({ brown: 4 / 3, basic: 2, 'eyre-milton': 1 }).map(
    ([kind, radius]) => radius / Math.abs(seriesVariable(kind, 0.1)),
  );
  validate('The three rates at a contrast of 0.1', {
    source: 'Closed form',
    expected: [1.48148, 2.44444, 1.92495],
    ours,
    absolute: 1e-5,
  });
});

test.each([
  [0.1, 0.64755868, { basic: 58, 'eyre-milton': 28 }],
  [10, 1.54420839, { basic: 58, 'eyre-milton': 29 }],
  [100, 1.70957538, { basic: 542, 'eyre-milton': 95 }],
])('the fixed points at a contrast of %d', async (contrast, expected, counts) => {
  for (const [solver, iterations] of Object.entries(counts)) {
    const solved = await solveCell(
      obnosovCell(128),
      [1, contrast].map(conductor),
      { scheme: 'spectral', solver },
      { loads: [0], trace: true },
    );
    validate(`${solver} at a contrast of ${contrast}`, { source, expected, ours: solved.value, absolute: 1e-7 });
    validate(`${solver} at a contrast of ${contrast}: iterations`, {
      source,
      expected: iterations,
      ours: stepsToSettle(solved),
      absolute: 2,
    });
  }
});
