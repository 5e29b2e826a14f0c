// Lahellec, Mazerolle and Michel 2004: square arrays of fibres in rubber, in plane strain, with recomputed estimates.
import { mooneyRivlin } from './laws.js';
import { confined } from './loading.js';

export const fractions = { S9: 1 / 9, S4: 1 / 4 };

/** The rubber whose energy is `contrast` times that of the matrix. The fibres have 20. */
export function times(contrast, bulk = 2) {
  return { ...mooneyRivlin, c10: contrast, c01: contrast, bulk: contrast * bulk };
}

/** The array, the strain, the energy, and the stresses by their entry. */
export const compressibleCases = [
  ['S9', { xx: 1 }, 2.67069, { 0: 4.5651, 1: 2.2817 }],
  ['S9', { xx: 2 }, 8.66324, { 0: 7.3452, 1: 9.2572 }],
  ['S4', { xx: 1 }, 3.17155, { 0: 5.3802, 1: 2.7528 }],
  ['S4', { xx: 2 }, 10.24557, { 0: 8.6864, 1: 10.7898 }],
  ['S9', { xy: 0.5 }, 2.28779, { 5: 4.5457 }],
  ['S4', { xy: 0.5 }, 2.70105, { 5: 5.2087 }],
  ['S9', { xy: 1 }, 8.99386, { 5: 8.7452 }],
  ['S4', { xy: 1 }, 9.91139, { 5: 9.2762 }],
  ['S9', { xx: -0.3 }, 0.55512, { 0: -4.5265 }],
  ['S4', { xx: -0.3 }, 0.79729, { 0: -6.966 }],
];

/** The energy and its slope, at a shear angle of 1 and then at the end of `isochoricPull`. */
export const incompressibleCases = [
  ['S9', [2.40948, 4.7962, 6.16753, 10.9586]],
  ['S4', [2.95505, 5.8049, 10.73382, 20.5428]],
];

/** To twice the length along x, and half along y. */
export function isochoricPull(steps) {
  const stretches = Array.from({ length: steps }, (_, step) => 2 ** ((step + 1) / steps));
  return stretches.map((stretch) => confined({ xx: stretch - 1, yy: 1 / stretch - 1 }, { steps: 1 }));
}

/** The Bessel function J₁. The midpoint rule converges exponentially on its periodic integrand. */
function bessel(x) {
  const points = Math.ceil(x) + 20;
  const angles = Array.from({ length: points }, (_, point) => (Math.PI * (point + 0.5)) / points);
  return angles.reduce((total, angle) => total + Math.cos(angle - x * Math.sin(angle)), 0) / points;
}

/** Of exact discs, up to 48 waves a cell. The weight of the shorter waves is spread evenly over the directions. */
export function discSpectrum(fraction) {
  const [reach, directions, radius] = [48, 180, Math.sqrt(fraction / Math.PI)];
  const weights = new Map();
  const add = (angle, weight) => weights.set(angle.toFixed(12), (weights.get(angle.toFixed(12)) ?? 0) + weight);
  // A wave and its opposite count alike, so half of the plane is enough.
  for (let up = 0; up <= reach; up++) {
    for (let across = up === 0 ? 1 : -reach; across <= reach; across++) {
      const phase = 2 * Math.PI * radius * Math.hypot(across, up);
      add(Math.atan2(up, across), 2 * ((2 * fraction * bessel(phase)) / phase) ** 2);
    }
  }
  const missing = [...weights.values()].reduce((rest, weight) => rest - weight, fraction * (1 - fraction));
  for (let turn = 0; turn < directions; turn++) add((Math.PI * turn) / directions, missing / directions);
  return [...weights].map(([angle, weight]) => ({
    normal: [Math.cos(Number(angle)), Math.sin(Number(angle)), 0],
    weights: [weight],
  }));
}
