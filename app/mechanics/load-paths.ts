import { perAxis, normalise, sum, type Triple } from '../common/geometry';
import { invert, squareMatrix, symmetricProduct, type Rows } from './tensors';

/**
 * Projects onto the mean stresses (or fluxes) that a periodic cell can carry, given how its pieces wind around it.
 *
 * A piece that reaches around the cell only along the translations V follows, as a rigid body, every mean strain with
 * v · ε w = 0 for all v and w in V. So it carries only stresses in the span of sym(v ⊗ w), and only fluxes along V.
 */
export function carriedLoads(windings: Triple[][], cellLengths: Triple, components: 1 | 3): Rows {
  const carried = windings.flatMap((turns) => {
    const directions = turns.map((turn) => normalise(perAxis((axis) => turn[axis] * cellLengths[axis])));
    return components === 1 ? directions : directions.flatMap((v) => directions.map((w) => symmetricProduct(v, w)));
  });
  const order = components === 1 ? 3 : 6;
  const spread = squareMatrix(order, (row, column) => sum(carried.map((load) => load[row] * load[column])));
  const { range, rank } = invert(spread, 1e-12);
  // Whole directions come out as exact zeros and ones, so that a missing load path gives exactly no stiffness.
  const snap = (value: number): number => (Math.abs(value - Math.round(value)) < 1e-9 ? Math.round(value) + 0 : value);
  return squareMatrix(order, (row, column) => (rank === order ? Number(row === column) : snap(range[row][column])));
}
