import { test } from 'vitest';
import { hashinShtrikman, spheresIn } from '../../app/mechanics/mixtures';
import { sphere } from '../support/cells.js';
import { arrayBounds } from '../support/series.js';
import { solve } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const paper = 'Chen and Schuh 2009';
const fractions = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];

// A row for each order from 1, and a column for each fraction. The printed 4.7495 at order 10 is a misprint of 4.7465.
const tables = {
  'simple-cubic': {
    10: [
      [1.3999, 1.9941, 2.7765, 3.6742, 4.6239],
      [1.3354, 1.7252, 2.3618, 3.2636, 4.282],
      [1.3128, 1.6594, 2.1592, 3.0046, 4.0707],
      [1.2935, 1.6363, 2.0684, 2.8329, 3.9306],
      [1.2859, 1.617, 2.0287, 2.7146, 3.8288],
      [1.2785, 1.6009, 2.0086, 2.6325, 3.751],
      [1.2738, 1.5911, 1.9944, 2.5765, 3.6888],
      [1.2703, 1.5848, 1.9818, 2.539, 3.6379],
      [1.2671, 1.579, 1.9705, 2.514, 3.5954],
      [1.2651, 1.5738, 1.961, 2.4969, 3.559],
      [1.263, 1.5701, 1.9538, 2.4847, 3.5276],
      [1.2615, 1.5673, 1.9486, 2.4755, 3.5002],
      [1.2601, 1.5645, 1.9444, 2.468, 3.4759],
    ],
    0.1: [
      [8.8587, 7.7018, 6.6452, 5.6527, 4.6746],
      [8.7953, 7.6725, 6.6091, 5.601, 4.6022],
      [8.7878, 7.6556, 6.5957, 5.5834, 4.5835],
      [8.7818, 7.6484, 6.588, 5.5744, 4.5745],
      [8.7787, 7.6447, 6.5829, 5.5691, 4.5683],
      [8.7768, 7.6419, 6.5795, 5.5656, 4.5639],
      [8.7752, 7.6398, 6.5772, 5.563, 4.5609],
      [8.7743, 7.6384, 6.5755, 5.561, 4.5585],
      [8.7733, 7.6373, 6.5742, 5.5594, 4.5566],
      [8.7728, 7.6363, 6.573, 5.5581, 4.5551],
      [8.7722, 7.6355, 6.5721, 5.557, 4.5538],
      [8.7718, 7.6349, 6.5713, 5.5561, 4.5527],
      [8.7714, 7.6344, 6.5708, 5.5554, 4.5518],
    ],
  },
  cubes: {
    10: [
      [1.4207, 2.0441, 2.8971, 3.9073, 4.9851, 6.0657, 7.1151, 8.1207, 9.0811],
      [1.3764, 1.7491, 2.2944, 3.1424, 4.2925, 5.5904, 6.8617, 8.0209, 9.0597],
      [1.3412, 1.7346, 2.1458, 2.718, 3.662, 5.0223, 6.5333, 7.8971, 9.0357],
      [1.3284, 1.6932, 2.1362, 2.6134, 3.3034, 4.4933, 6.1439, 7.746, 9.0087],
      [1.3162, 1.6675, 2.0961, 2.605, 3.1826, 4.1243, 5.7352, 7.5665, 8.9785],
      [1.3109, 1.6621, 2.0555, 2.5772, 3.1654, 3.9342, 5.3652, 7.3606, 8.9448],
      [1.3043, 1.6446, 2.0495, 2.5267, 3.1568, 3.8665, 5.0798, 7.1348, 8.9071],
      [1.3017, 1.6407, 2.039, 2.5, 3.1234, 3.8536, 4.8932, 6.9006, 8.8652],
      [1.2973, 1.634, 2.021, 2.4964, 3.0756, 3.8496, 4.7904, 6.6724, 8.8189],
      [1.2959, 1.6275, 2.0164, 2.4877, 3.0442, 3.8318, 4.7465, 6.4647, 8.768],
      [1.2928, 1.6258, 2.0124, 2.4689, 3.0358, 3.7959, 4.7331, 6.2888, 8.7124],
      [1.292, 1.6201, 2.0025, 2.4577, 3.0336, 3.7539, 4.7308, 6.15, 8.6522],
      [1.2896, 1.6187, 1.9989, 2.4559, 3.0237, 3.7226, 4.7266, 6.0482, 8.5875],
    ],
    0.1: [
      [8.872, 7.7337, 6.7117, 5.7903, 4.9397, 4.1343, 3.3554, 2.5887, 1.8183],
      [8.8117, 7.7126, 6.6618, 5.6743, 4.7775, 3.9637, 3.2077, 2.4844, 1.7695],
      [8.794, 7.639, 6.6114, 5.6602, 4.7535, 3.9107, 3.1431, 2.4293, 1.7387],
      [8.7641, 7.6298, 6.572, 5.6212, 4.7421, 3.9005, 3.1154, 2.3975, 1.7178],
      [8.7593, 7.6047, 6.5657, 5.5966, 4.7184, 3.8955, 3.1062, 2.3787, 1.703],
      [8.7465, 7.598, 6.5488, 5.5918, 4.6998, 3.8841, 3.104, 2.3679, 1.6921],
      [8.7425, 7.588, 6.5383, 5.5837, 4.6931, 3.8711, 3.1016, 2.3623, 1.6839],
      [8.7369, 7.5815, 6.5354, 5.5725, 4.6909, 3.8617, 3.0968, 2.3599, 1.6775],
      [8.7331, 7.5778, 6.5273, 5.5677, 4.6856, 3.8575, 3.0906, 2.359, 1.6726],
      [8.7307, 7.5719, 6.5229, 5.566, 4.6787, 3.8562, 3.0846, 2.3585, 1.6688],
      [8.7273, 7.5705, 6.5211, 5.5611, 4.6744, 3.8547, 3.0801, 2.3577, 1.6659],
      [8.7262, 7.5662, 6.5164, 5.5566, 4.6731, 3.8516, 3.0774, 2.3561, 1.6637],
      [8.7234, 7.5648, 6.5141, 5.5553, 4.6718, 3.8478, 3.0762, 2.3541, 1.662],
    ],
  },
};
const pairs = { 10: [1, 10], 0.1: [10, 1] };

test.each([
  ['simple-cubic', 'Spheres', 'II', 2e-4],
  ['cubes', 'Cubes', 'I', 1e-3],
])('the table of the array %s', async (arrangement, name, table, absolute) => {
  for (const [contrast, rows] of Object.entries(tables[arrangement])) {
    for (const [row, expected] of rows.entries()) {
      const ours = [];
      for (const fraction of fractions.slice(0, expected.length))
        ours.push((await arrayBounds(arrangement, fraction, pairs[contrast], row + 1)).upper);
      validate(`${name} of contrast ${contrast}, order ${row + 1}`, {
        source: `${paper}, Table ${table}`,
        expected,
        ours,
        absolute,
      });
    }
  }
});

test('order 0 is the mean conductivity', async () => {
  const { upper } = await arrayBounds('simple-cubic', 0.3, pairs[10], 0);
  validate('Spheres at order 0', { source: 'Closed form', expected: 3.7, ours: upper, absolute: 1e-12 });
});

test.each([
  [10, [1.2432, 1.5294, 1.871, 2.2857, 2.8], 'lower'],
  [0.1, [8.7671, 7.6316, 6.5823, 5.6098, 4.7059], 'upper'],
])("Maxwell's estimate at a contrast of %d", (contrast, expected, side) => {
  const [matrix, inclusion] = pairs[contrast];
  const mixtures = fractions.slice(0, 5).map((fraction) => [
    { fraction: 1 - fraction, moduli: [matrix] },
    { fraction, moduli: [inclusion] },
  ]);
  const ours = mixtures.map((parts) => [spheresIn([matrix], parts), hashinShtrikman(parts, side)]);
  validate(`Mori–Tanaka and the ${side} Hashin–Shtrikman bound, contrast ${contrast}`, {
    ...{ source: `${paper}, Table III`, absolute: 1e-4 },
    ...{ expected: expected.map((value) => [value, value]), ours },
  });
});

test.each([
  [10, 1.8773, [1.2433, 1.5317, 1.8876, 2.3631]],
  [0.1, 6.4038, [8.7669, 7.628, 6.5632, 5.548]],
])('the lower bound and the converged value at a contrast of %d', async (contrast, expected, converged) => {
  const source = 'McKenzie and McPhedran, in Table III';
  const { lower, upper } = await arrayBounds('simple-cubic', 0.3, pairs[contrast], 13);
  validate(`Lower bound at order 13, contrast ${contrast}`, {
    source: `${paper}, recomputed`,
    expected,
    ours: lower,
    absolute: 2e-4,
  });
  validateRange(`That bound, against the converged value, contrast ${contrast}`, {
    source,
    ours: lower,
    most: converged[2],
  });
  validateRange(`The upper bound, against it, contrast ${contrast}`, { source, ours: upper, least: converged[2] });
  const ours = [];
  for (const fraction of fractions.slice(0, 4)) {
    const [labels, materials] = [
      sphere(256, Math.cbrt((3 * fraction) / (4 * Math.PI))),
      pairs[contrast].map((conductivity) => ({ conductivity })),
    ];
    ours.push((await solve(labels, materials, { type: 'conductivity' }, { grid: { boxel: 2 } })).conductivity[0][0]);
  }
  validate(`The default solver on spheres of contrast ${contrast}, in 128³ boxels`, {
    source,
    expected: converged,
    ours,
    relative: 0.005,
  });
});
