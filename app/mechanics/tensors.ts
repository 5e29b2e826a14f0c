// Voigt order xx, yy, zz, yz, xz, xy. Stiffness matrices act on engineering shear strains.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { dot, type Triple } from '../common/geometry';

export type Rows = number[][];

export function squareMatrix(order: number, entry: (row: number, column: number) => number): Rows {
  return Array.from({ length: order }, (_, row) => Array.from({ length: order }, (__, column) => entry(row, column)));
}

export function apply(matrix: Rows, vector: readonly number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function multiply(left: Rows, right: Rows): Rows {
  return new Matrix(left).mmul(new Matrix(right)).to2DArray();
}

export function isotropicStiffness(young: number, poisson: number): Rows {
  const shear = young / (2 * (1 + poisson));
  const lambda = (2 * shear * poisson) / (1 - 2 * poisson);
  return squareMatrix(6, (row, column) => {
    if (row >= 3 || column >= 3) return row === column ? shear : 0;
    return row === column ? lambda + 2 * shear : lambda;
  });
}

/** sym(a ⊗ b), in tensor components. */
export function symmetricProduct(a: Triple, b: Triple): number[] {
  const mixed = (i: number, j: number): number => (a[i] * b[j] + a[j] * b[i]) / 2;
  return [mixed(0, 0), mixed(1, 1), mixed(2, 2), mixed(1, 2), mixed(0, 2), mixed(0, 1)];
}

/** Halves engineering shear strains. */
export function toTensorStrain(strain: readonly number[]): number[] {
  return strain.map((value, entry) => (entry < 3 ? value : value / 2));
}

export function isSymmetric(matrix: Rows): boolean {
  const largest = Math.max(...matrix.flat().map(Math.abs));
  return matrix.every((row, i) => row.every((value, j) => Math.abs(value - matrix[j][i]) <= 1e-6 * largest));
}

/** Of a symmetric matrix, by rising value. */
export function eigenpairs(matrix: Rows): { value: number; vector: number[] }[] {
  const solved = new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true });
  return solved.realEigenvalues.map((value, column) => ({ value, vector: solved.eigenvectorMatrix.getColumn(column) }));
}

/** What a symmetric matrix that may be singular can do. */
/** The eigenvalues of an orientation tensor, the largest first. Each direction has its largest part positive. */
export function principalDirections(tensor: Rows): { share: number; direction: Triple }[] {
  return eigenpairs(tensor)
    .reverse()
    .map(({ value, vector }) => {
      const sign = Math.max(...vector) >= -Math.min(...vector) ? 1 : -1;
      return { share: value, direction: [sign * vector[0] + 0, sign * vector[1] + 0, sign * vector[2] + 0] };
    });
}

export interface Inversion {
  /** The pseudo-inverse. */
  inverse: Rows;
  /** Projects onto the vectors that the matrix can produce. */
  range: Rows;
  rank: number;
}

/** Eigenvalues up to `floor` count as zero. */
export function invert(matrix: Rows, floor: number): Inversion {
  const kept = eigenpairs(matrix).filter(({ value }) => value > floor);
  const combine = (weight: (value: number) => number): Rows =>
    squareMatrix(matrix.length, (row, column) =>
      kept.reduce((total, { value, vector }) => total + weight(value) * vector[row] * vector[column], 0),
    );
  return { inverse: combine((value) => 1 / value), range: combine(() => 1), rank: kept.length };
}

/** Whether a vector lies in the range, to the accuracy of a solve. */
export function isInRange({ range }: Pick<Inversion, 'range'>, vector: readonly number[]): boolean {
  const projected = apply(range, vector);
  return Math.hypot(...vector.map((value, entry) => value - projected[entry])) <= 1e-3 * Math.hypot(...vector);
}

/** Inverts solved moduli, in which a missing load path leaves only rounding errors. */
export function invertModuli(moduli: Rows): Inversion {
  return invert(moduli, 1e-12 * Math.max(...diagonal(moduli)));
}

export function diagonal(matrix: Rows): number[] {
  return matrix.map((row, entry) => row[entry]);
}
