// The series of the papers: for Obnosov's square, and for regular arrays of exact shapes.
import { Engine } from '../../app/engine/engine';
import { regularArray } from '../../app/studies/types/estimates/arrays';
import { fourierBounds } from '../../app/studies/types/estimates/image';
import { conductor, obnosovCell } from './methods.js';
import { solve } from './solve.js';

/** Appendix C of Moulinec, Suquet and Milton 2018. */
export const tabulated = [
  ...[1, 0.5, 0.125, 0.0625, 0.0234375, 1.17141463e-2, 4.88051063e-3, 2.43735662e-3, 1.06609042e-3, 5.35119341e-4],
  ...[2.40856801e-4, 1.25219714e-4, 5.7603082e-5, 3.42665252e-5, 1.61497831e-5, 1.33939187e-5, 6.49716274e-6],
  ...[8.22353999e-6, 4.07011143e-6, 6.66877547e-6, 3.3255084e-6, 6.00176714e-6, 2.99895396e-6, 5.59017674e-6],
  ...[2.79466942e-6, 5.27750045e-6],
];

export function seriesOfSquare(n, study) {
  const materials = [{ conductivity: 1 }, { conductivity: 10 }];
  return solve(obnosovCell(n), materials, { type: 'contrast', property: 'conductivity', ...study });
}

/** From those of the square of Obnosov's conductivity, which is rational. */
export function exactCoefficients(kind, order) {
  const squared =
    { brown: (k) => -2 * (-0.25) ** k, basic: (k) => 2 ** (1 - k) }[kind] ??
    ((k) => (k % 3 === 0 ? 0 : 2 * (-1) ** Math.floor(k / 3)));
  const roots = [1];
  for (let k = 1; k <= order; k++)
    roots.push((squared(k) - roots.slice(1).reduce((total, root, i) => total + root * roots[k - 1 - i], 0)) / 2);
  return roots;
}

const arrayGeometry = (arrangement, fraction, side) => ({
  array: regularArray(arrangement, fraction),
  cells: [side, side, side],
});

/** Bounds on the conductivity of an array. `conductivities` are those of the matrix and the inclusions. */
export async function arrayBounds(arrangement, fraction, conductivities, order) {
  const run = (job) =>
    new Engine().run('fourier-bounds', { ...job, geometry: arrayGeometry(arrangement, fraction, 4 * order + 2) });
  const { upper, lower } = await fourierBounds(
    conductivities.map(conductor),
    { components: 1, order, accuracy: 2e-6 },
    run,
  );
  return { upper: upper[0][0], lower: lower[0][0] };
}

/** To et al. 2017: Poisson's ratios of 0.3 and 0.4, and a shear contrast of 100. Each is a bulk and a shear modulus. */
export const isotropic = (shear, poisson) => [(2 * shear * (1 + poisson)) / (3 - 6 * poisson), shear];
export const stiffSpheres = [isotropic(1, 0.3), isotropic(100, 0.4)];

export async function arrayCorrelations(arrangement, fraction, side = 128) {
  const geometry = arrayGeometry(arrangement, fraction, side);
  return (await new Engine().run('correlations', { geometry }))[0];
}

/** Of a cubic stiffness, over those of the matrix. */
export function cubicRatios(stiffness, [bulk, shear]) {
  return [(stiffness[0][0] + 2 * stiffness[0][1]) / 3 / bulk, stiffness[5][5] / shear];
}
