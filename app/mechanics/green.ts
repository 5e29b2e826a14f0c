// The Green operator of an isotropic medium, averaged over directions. Tensors are 6 × 6 Mandel matrices for
// elasticity and 3 × 3 for conduction.
import { inverse, Matrix } from 'ml-matrix';
import { axes, sum, type Triple } from '../common/geometry';
import type { Isotropic, Part } from './mixtures';
import { squareMatrix } from './tensors';

/** The means of the 15 products of four components of a direction, in the order of native/discretisation/spectral/quartics.h. */
export type Quartics = number[];
export const quarticCount = 15;

function positionOf(factors: number[]): number {
  const [y, z] = [1, 2].map((axis) => factors.filter((factor) => factor === axis).length);
  return ((y + z) * (y + z + 1)) / 2 + z;
}

/** The mean of the product of two components. */
export function secondMoment(quartics: Quartics, first: number, second: number): number {
  return sum(axes.map((axis) => quartics[positionOf([first, second, axis, axis])]));
}

const pairs = [...axes.map((axis) => [axis, axis]), [1, 2], [0, 2], [0, 1]];

export function mandelWeight(entry: number): number {
  return entry < 3 ? 1 : Math.SQRT2;
}

/** The tensor that scales a change of volume by the first value, and one of shape by the second. */
export function isotropicTensor(values: number[]): Matrix {
  if (values.length === 1) return Matrix.eye(3).mul(values[0]);
  const [volume, shape] = values;
  return new Matrix(squareMatrix(6, (i, j) => (i === j ? shape : 0) + (i < 3 && j < 3 ? (volume - shape) / 3 : 0)));
}

/** The inverse of `isotropicTensor`, for the average of a tensor over all rotations. */
function isotropicValues(tensor: Matrix): number[] {
  if (tensor.rows === 3) return [tensor.trace() / 3];
  const volume = tensor.subMatrix(0, 2, 0, 2).sum() / 3;
  return [volume, (tensor.trace() - volume) / 5];
}

export function tensorOf(moduli: Isotropic): Matrix {
  return isotropicTensor(moduli.length === 1 ? moduli : [3 * moduli[0], 2 * moduli[1]]);
}

export function greenOperator(medium: Isotropic, quartics: Quartics): Matrix {
  if (medium.length === 1) return new Matrix(squareMatrix(3, (i, j) => secondMoment(quartics, i, j) / medium[0]));
  const [bulk, shear] = medium;
  const coupling = (3 * bulk + shear) / (3 * bulk + 4 * shear);
  const term = (i: number, j: number, k: number, l: number): number => (i === k ? secondMoment(quartics, j, l) : 0);
  return new Matrix(
    squareMatrix(6, (row, column) => {
      const [[i, j], [k, l]] = [pairs[row], pairs[column]];
      const across = (term(i, j, k, l) + term(j, i, k, l) + term(i, j, l, k) + term(j, i, l, k)) / 4;
      const along = coupling * quartics[positionOf([i, j, k, l])];
      return (mandelWeight(row) * mandelWeight(column) * (across - along)) / shear;
    }),
  );
}

/** The integrals of Eshelby 1957. In the logarithm of their variable, the trapezoidal rule converges geometrically. */
export function ellipsoidQuartics(diameters: Triple): Quartics {
  const radii = diameters.map((diameter) => diameter / Math.max(...diameters));
  const quartics = Array<number>(quarticCount).fill(0);
  const step = 0.5;
  for (let logarithm = 2 * Math.log(Math.min(...radii)) - 16; logarithm < 24; logarithm += step) {
    const variable = Math.exp(logarithm);
    const grown = radii.map((radius) => radius ** 2 + variable);
    const weight = (step * variable ** 2 * radii[0] * radii[1] * radii[2]) / Math.sqrt(grown[0] * grown[1] * grown[2]);
    for (const [i, j] of pairs)
      quartics[positionOf([i, i, j, j])] += ((i === j ? 3 : 1) * weight) / (4 * grown[i] * grown[j]);
  }
  return quartics;
}

/** Ellipsoids of one shape, and their share of a phase's volume. */
export interface ShapeClass {
  diameters: Triple;
  share: number;
}

/** The mean strain in lone ellipsoids of all orientations, over the strain far away: for each modulus, a factor. */
export function diluteFactors(matrix: Isotropic, inclusion: Isotropic, shapes: ShapeClass[]): number[] {
  const difference = tensorOf(inclusion).sub(tensorOf(matrix));
  const identity = Matrix.eye(difference.rows);
  const total = Matrix.zeros(difference.rows, difference.rows);
  for (const { diameters, share } of shapes)
    total.add(inverse(greenOperator(matrix, ellipsoidQuartics(diameters)).mmul(difference).add(identity)).mul(share));
  return isotropicValues(total);
}

/** Mori and Tanaka 1973, in the form of Benveniste 1987. Each part has its `diluteFactors`, which are 1 for the matrix. */
export function moriTanaka(parts: Part[], factors: number[][]): Isotropic {
  return parts[0].moduli.map((_, entry) => {
    const weights = parts.map(({ fraction }, part) => fraction * factors[part][entry]);
    return sum(parts.map(({ moduli }, part) => weights[part] * moduli[entry])) / sum(weights);
  });
}
