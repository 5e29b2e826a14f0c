// The optimal strong-contrast expansion of To, Nguyen, Bonnet, Monchiet and To 2017, for a matrix with one other phase.
import { inverse, Matrix } from 'ml-matrix';
import { axes, sum } from '../common/geometry';
import type { Correlations } from '../engine/protocol/estimate-jobs';
import { greenOperator, isotropicTensor, mandelWeight, quarticCount, secondMoment, tensorOf } from './green';
import type { Isotropic } from './mixtures';
import { squareMatrix, type Rows } from './tensors';

/** How the equations for strain and for stress are mixed: directly, or for the least spectral radius or norm. */
export type Weighting = 'direct' | 'radius' | 'norm';

/**
 * The paper's a and b for each modulus. Its 3β and 2α are `weights` times ε / (ε + 1) for the contrast ε, so that the
 * direct choice has weights of one, and pores need no limit.
 */
function factorsOf(matrix: Isotropic, inclusion: Isotropic, weights: number[]): Record<'a' | 'b', number[]> {
  const contrasts = inclusion.map((modulus, entry) => modulus / matrix[entry]);
  const b = contrasts.map((contrast, entry) => (weights[entry] * (contrast - 1)) / (contrast + 1));
  return { a: contrasts.map((contrast, entry) => contrast - 1 - contrast * b[entry]), b };
}

/** Of the series' operator at any wave, from its coordinates in the base of Walpole 1981. */
export function operatorSize(
  matrix: Isotropic,
  inclusion: Isotropic,
  weights: number[],
): Record<'radius' | 'norm', number> {
  const { a, b } = factorsOf(matrix, inclusion, weights);
  const c = (3 * matrix[0] - 2 * matrix[1]) / (3 * matrix[0] + 4 * matrix[1]);
  // The operator is b − (a + b) P, and P has the coordinates 0, 1, 0, 1, 0, c.
  const [shape, volume, own] = [a[1] + b[1], (a[0] + b[0] - a[1] - b[1]) / 3, (b[0] - b[1]) / 3];
  const [first, fifth] = [b[1] + 2 * own, own];
  const second = b[1] + own - (shape + volume + 2 * volume * c);
  const sixth = own - (volume + (shape + 2 * volume) * c);
  const shears = Math.max(Math.abs(b[1]), Math.abs(a[1]));
  const [trace, discriminant] = [first + second, (first - second) ** 2 + 8 * fifth * sixth];
  const radius = discriminant < 0 ? Math.sqrt(trace ** 2 - discriminant) : Math.abs(trace) + Math.sqrt(discriminant);
  const norm =
    Math.hypot(first - second, Math.SQRT2 * (fifth + sixth)) + Math.hypot(trace, Math.SQRT2 * (fifth - sixth));
  return { radius: Math.max(shears, radius / 2), norm: Math.max(shears, norm / 2) };
}

/** Golden sections, since the minima lie in creases. Of equally good weights, it leans to the direct one. */
function bestWeight(cost: (weight: number) => number): number {
  const leaning = (weight: number): number => cost(weight) + 1e-9 * Math.abs(weight - 1);
  let [low, high] = [-3, 4];
  while (high - low > 1e-9) {
    const part = 0.382 * (high - low);
    if (leaning(low + part) < leaning(high - part)) high -= part;
    else low += part;
  }
  return (low + high) / 2;
}

/** In conduction the three choices are the same. */
export function weightsOf(matrix: Isotropic, inclusion: Isotropic, weighting: Weighting): number[] {
  if (weighting === 'direct' || matrix.length === 1) return matrix.map(() => 1);
  const cost = (bulk: number, shear: number): number => operatorSize(matrix, inclusion, [bulk, shear])[weighting];
  const bulkFor = (shear: number): number => bestWeight((bulk) => cost(bulk, shear));
  const shear = bestWeight((trial) => cost(bulkFor(trial), trial));
  return [bulkFor(shear), shear];
}

/** The effective moduli of the first and the second order, as Voigt matrices. */
export function strongContrast(
  matrix: Isotropic,
  inclusion: Isotropic,
  { fraction, twoPoint, threePoint }: Omit<Correlations, 'alongAxes'>,
  weighting: Weighting = 'direct',
): [Rows, Rows] {
  const factors = factorsOf(matrix, inclusion, weightsOf(matrix, inclusion, weighting));
  const [a, b, stiffness] = [isotropicTensor(factors.a), isotropicTensor(factors.b), tensorOf(matrix)];
  const identity = Matrix.eye(stiffness.rows);
  const operatorFor = (quartics: number[]): Matrix => {
    const projector = stiffness.mmul(greenOperator(matrix, quartics));
    const total = sum(axes.map((axis) => secondMoment(quartics, axis, axis)));
    return Matrix.mul(b, total).sub(Matrix.add(a, b).mmul(projector));
  };
  const first = operatorFor(twoPoint);
  const second = Matrix.mul(identity, 0);
  for (let product = 0; product < quarticCount; product++) {
    const alone = twoPoint.map((_, other) => Number(other === product));
    second.add(operatorFor(alone).mmul(operatorFor(threePoint[product])));
  }
  const estimate = (last: Matrix, earlier: Matrix): Rows => {
    const side = (factor: Matrix, sign: number): Matrix =>
      earlier
        .mmul(factor)
        .mul(sign * fraction)
        .add(identity)
        .sub(last);
    const moduli = inverse(side(b, -1)).mmul(side(a, 1)).mmul(stiffness);
    return squareMatrix(
      moduli.rows,
      (i, j) => (moduli.get(i, j) + moduli.get(j, i)) / (2 * mandelWeight(i) * mandelWeight(j)),
    );
  };
  return [estimate(first, identity), estimate(second, Matrix.add(identity, first))];
}
