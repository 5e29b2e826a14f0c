// Maps of points that keep straight lines straight.
import { dot, perAxis, type Axis, type Triple } from './geometry';

/** Takes p to `matrix` · p + `shift`. */
export interface Affine {
  matrix: Triple<Triple>;
  shift: Triple;
}

export function scaling(factors: Triple, shift: Triple = [0, 0, 0]): Affine {
  return { matrix: perAxis((row) => perAxis((column) => (row === column ? factors[row] : 0))), shift };
}

export const identity = scaling([1, 1, 1]);

export function mapPoint({ matrix, shift }: Affine, point: Triple): Triple {
  return perAxis((row) => dot(matrix[row], point) + shift[row]);
}

/** The last is applied first. */
export function compose(...maps: Affine[]): Affine {
  return maps.reduce((outer, inner) => ({
    matrix: perAxis((row) => perAxis((column) => dot(outer.matrix[row], columnOf(inner, column)))),
    shift: mapPoint(outer, inner.shift),
  }));
}

export function columnOf({ matrix }: Affine, column: Axis): Triple {
  return perAxis((row) => matrix[row][column]);
}

function cofactor({ matrix }: Affine, row: number, column: number): number {
  const at = (down: number, across: number): number => matrix[(row + down) % 3][(column + across) % 3];
  return at(1, 1) * at(2, 2) - at(1, 2) * at(2, 1);
}

export function determinant(map: Affine): number {
  return dot(
    map.matrix[0],
    perAxis((column) => cofactor(map, 0, column)),
  );
}

export function inverse(map: Affine): Affine {
  const matrix = perAxis((row) => perAxis((column) => cofactor(map, column, row) / determinant(map)));
  return { matrix, shift: perAxis((row) => -dot(matrix[row], map.shift)) };
}
