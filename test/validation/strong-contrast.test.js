import { test } from 'vitest';
import { ellipsoidQuartics, secondMoment } from '../../app/mechanics/green';
import { hashinShtrikman } from '../../app/mechanics/mixtures';
import { operatorSize, strongContrast, weightsOf } from '../../app/mechanics/strong-contrast';
import { arrayCorrelations, cubicRatios, isotropic, stiffSpheres } from '../support/series.js';
import { validate } from '../support/validation.js';

const paper = 'To et al. 2017';
const [matrix, inclusion] = stiffSpheres;

// The fraction; then for κ and for μ: order 1, and order 2 by least norm, least radius and direct weights.
const table = [
  [0.1, [1.1784, 1.1754, 1.1791, 1.1795], [1.2338, 1.2348, 1.235, 1.2355]],
  [0.2, [1.4009, 1.395, 1.4024, 1.4031], [1.5365, 1.5433, 1.5437, 1.5457]],
  [0.3, [1.6863, 1.6769, 1.6898, 1.6911], [1.9347, 1.9667, 1.9675, 1.9745]],
  [0.4, [2.0659, 2.0536, 2.0758, 2.0785], [2.4719, 2.5742, 2.577, 2.597]],
  [0.5, [2.5952, 2.5872, 2.6287, 2.6357], [3.223, 3.4793, 3.4896, 3.5381]],
  [0.6, [3.385, 3.4182, 3.5059, 3.5276], [4.3281, 4.8812, 4.9222, 5.0277]],
  [0.7, [4.69, 4.9483, 5.1744, 5.2562], [6.083, 7.2978, 7.4748, 7.7229]],
];

test.each(table)('face-centred spheres at a fraction of %d', async (fraction, bulk, shear) => {
  const correlations = await arrayCorrelations('face-centred', fraction);
  const columns = [
    ['order 1', 'direct', 0, { absolute: 2e-4 }],
    ['ON-2', 'norm', 1, { relative: 0.02 }],
    ['OR-2', 'radius', 1, { relative: 0.02 }],
    ['OD-2', 'direct', 1, { relative: 0.002 }],
  ];
  columns.forEach(([name, weighting, order, tolerance], column) => {
    // The paper does not print the weights of ON and OR, which were recomputed at these two fractions only.
    if (weighting !== 'direct' && fraction !== 0.1 && fraction !== 0.5) return;
    const ours = cubicRatios(strongContrast(matrix, inclusion, correlations, weighting)[order], matrix);
    validate(`κ at ${fraction}, ${name}`, {
      source: `${paper}, Table 2`,
      expected: bulk[column],
      ours: ours[0],
      ...tolerance,
    });
    validate(`μ at ${fraction}, ${name}`, {
      source: `${paper}, Table 3`,
      expected: shear[column],
      ours: ours[1],
      ...tolerance,
    });
  });
});

test('the grid is part of the case', async () => {
  const ours = cubicRatios(
    strongContrast(matrix, inclusion, await arrayCorrelations('face-centred', 0.5, 64))[1],
    matrix,
  );
  validate('κ and μ at 0.5, OD-2 on 64³', {
    source: `${paper}, recomputed`,
    expected: [2.6514, 3.5627],
    ours,
    absolute: 2e-4,
  });
});

test('the closed forms', async () => {
  const source = 'Closed form';
  const boundAt = (fraction) =>
    hashinShtrikman(
      [
        { fraction: 1 - fraction, moduli: matrix },
        { fraction, moduli: inclusion },
      ],
      'lower',
    );
  const expected = [1.178, 1.4001, 1.6849, 2.0636, 2.5914, 3.3783, 4.6769];
  validate('Hashin–Shtrikman κ', {
    source,
    expected,
    ours: table.map(([fraction]) => boundAt(fraction)[0] / matrix[0]),
    absolute: 1e-4,
  });

  const twoPoint = ellipsoidQuartics([1, 1, 1]).map((mean) => 0.7 * mean);
  const [first] = strongContrast(matrix, inclusion, {
    fraction: 0.3,
    twoPoint,
    threePoint: twoPoint.map(() => twoPoint),
  });
  validate('Order 1 of an isotropic mixture is Hashin–Shtrikman', {
    source,
    expected: boundAt(0.3),
    ours: cubicRatios(first, [1, 1]),
    relative: 1e-9,
  });

  const sums = (await arrayCorrelations('simple-cubic', 0.3)).twoPoint;
  validate('S₁ = (1 − f) / 3, but for the cut-off at 128³', {
    source,
    expected: 0.7 / 3,
    ours: secondMoment(sums, 0, 0),
    relative: 0.02,
  });
  validate('S₂ + 2 S₃ = S₁', {
    source,
    expected: secondMoment(sums, 0, 0),
    ours: sums[0] + 2 * sums[3],
    relative: 1e-6,
  });
  validate('The rate of OD at a contrast of 9', {
    source,
    expected: 0.8,
    ours: operatorSize(matrix, isotropic(9, 0.3), [1, 1]).radius,
    absolute: 1e-7,
  });
});

// Pairs of α and β. Null marks a value that is not unique, or that the recomputation did not match.
test.each([
  [0.01, 0.3, { direct: [0.005, 0.0033], radius: [0.004, 0.0027] }],
  [0.1, 0.1, { direct: [0.0455, 0.0135] }],
  [1, 0.4, { direct: [0.25, 0.228], radius: [null, 0.259], norm: [null, 0.353] }],
  [3, 0.3, { direct: [0.375, 0.25], radius: [0.375, 0.25], norm: [0.338, 0.349] }],
  [3, 0.4, { direct: [0.375, 0.289], radius: [0.355, 0.298], norm: [0.309, 0.349] }],
  [10, 0.2, { direct: [0.454, 0.287], radius: [0.455, null], norm: [0.453, 0.347] }],
  [100, 0.1, { direct: [0.495, 0.326], radius: [0.496, 0.325], norm: [0.496, 0.337] }],
  [1000, 0.1, { direct: [0.499, 0.332], radius: [0.5, 0.333], norm: [0.5, 0.334] }],
])("the weights at a contrast of %d and a Poisson's ratio of %d", (contrast, poisson, pairs) => {
  const other = isotropic(contrast, poisson);
  for (const [weighting, pair] of Object.entries(pairs)) {
    const weights = weightsOf(matrix, other, weighting);
    const found = [1, 0].map((entry) => (weights[entry] * other[entry]) / (other[entry] + matrix[entry]) / (3 - entry));
    const known = (values) => values.filter((_, position) => pair[position] !== null);
    validate(`α and β, ${weighting}, for μ₁/μ₀ = ${contrast} and ν₁ = ${poisson}`, {
      source: `${paper}, Table 1`,
      expected: known(pair),
      ours: known(found),
      absolute: 0.002,
    });
  }
});

test.each([
  ['radius', 0.5806],
  ['norm', 0.7663],
])('the least %s', (weighting, expected) => {
  const other = isotropic(3, 0.4);
  const ours = operatorSize(matrix, other, weightsOf(matrix, other, weighting))[weighting];
  validate(`The least ${weighting} for μ₁/μ₀ = 3 and ν₁ = 0.4`, {
    source: `${paper}, recomputed`,
    expected,
    ours,
    absolute: 2e-4,
  });
});
