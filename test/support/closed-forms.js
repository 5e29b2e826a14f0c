// Expected values that share no code with the application. Voigt order xx, yy, zz, yz, xz, xy.
import { inverse, Matrix } from 'ml-matrix';

const pairs = [
  [0, 0],
  [1, 1],
  [2, 2],
  [1, 2],
  [0, 2],
  [0, 1],
];

export function lame({ young, poisson }) {
  return { lambda: (young * poisson) / (1 + poisson) / (1 - 2 * poisson), mu: young / 2 / (1 + poisson) };
}

function fromTensor(entry) {
  return pairs.map(([i, j]) => pairs.map(([k, l]) => entry(i, j, k, l)));
}

const same = (i, j) => Number(i === j);

export function hooke(material) {
  const { lambda, mu } = lame(material);
  return fromTensor(
    (i, j, k, l) => lambda * same(i, j) * same(k, l) + mu * (same(i, k) * same(j, l) + same(i, l) * same(j, k)),
  );
}

/** Layers of any stiffness stacked along an axis: tractions are shared, and so are the strains in the plane. */
export function laminate(stiffnesses, fractions, axis) {
  const across = [0, 1, 2, 3, 4, 5].filter((entry) => pairs[entry].includes(axis));
  // Exchanging stress and strain in those entries gives a matrix that mixes by volume. The exchange undoes itself.
  const exchange = (start) =>
    across.reduce(
      (matrix, pivot) =>
        matrix.map((row, i) =>
          row.map((value, j) => {
            if (i === pivot) return (j === pivot ? 1 : -value) / matrix[pivot][pivot];
            return j === pivot
              ? value / matrix[pivot][pivot]
              : value - (row[pivot] * matrix[pivot][j]) / matrix[pivot][pivot];
          }),
        ),
      start,
    );
  const mean = stiffnesses
    .map((matrix, layer) => new Matrix(exchange(matrix)).mul(fractions[layer]))
    .reduce((total, part) => total.add(part));
  return exchange(mean.to2DArray());
}

/** The laminate of any normal in the form of Milton (2002), with his free parameter λ. */
export function miltonLaminate(stiffnesses, fractions, n, lambda = 100) {
  const weight = (entry) => (entry < 3 ? 1 : Math.SQRT2);
  const scaled = (matrix, power) =>
    matrix.map((row, i) => row.map((value, j) => value * (weight(i) * weight(j)) ** power));
  const mixed = (i, j, k, l) =>
    n[i] * same(j, k) * n[l] + n[i] * same(j, l) * n[k] + n[j] * same(i, k) * n[l] + n[j] * same(i, l) * n[k];
  const projector = new Matrix(
    scaled(
      fromTensor((i, j, k, l) => mixed(i, j, k, l) / 2 - n[i] * n[j] * n[k] * n[l]),
      1,
    ),
  );
  const shift = Matrix.eye(6).mul(lambda);
  const transformed = (matrix) =>
    inverse(
      inverse(Matrix.sub(scaled(matrix, 1), shift))
        .mul(lambda)
        .add(projector),
    );
  const mean = stiffnesses
    .map((matrix, layer) => transformed(matrix).mul(fractions[layer]))
    .reduce((total, part) => total.add(part));
  return scaled(inverse(inverse(mean).sub(projector)).mul(lambda).add(shift).to2DArray(), -1);
}

/** The stiffness of the specimen whose axis i is the old axis `order[i]`. */
export function permuted(stiffness, order) {
  const entry = (i, j) => pairs.findIndex((pair) => String(pair) === String([order[i], order[j]].sort()));
  return fromTensor((i, j, k, l) => stiffness[entry(i, j)][entry(k, l)]);
}
