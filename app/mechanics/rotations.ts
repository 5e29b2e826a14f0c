// A rotation is a 3×3 matrix whose columns are the material's axes in the frame of the scan.
import { dot, normalise, perAxis, type Triple } from '../common/geometry';
import { apply, squareMatrix, type Rows } from './tensors';

const voigtPairs = [0, 1, 2].map((axis) => [axis, axis]).concat([[1, 2], [0, 2], [0, 1]]); // prettier-ignore

export function transposed(matrix: Rows): Rows {
  return squareMatrix(matrix.length, (row, column) => matrix[column][row]);
}

/** In radians: about z, then the new x, then the new z (Bunge 1982). */
export function fromBunge(angles: Triple): Rows {
  const [[c1, c, c2], [s1, s, s2]] = [angles.map(Math.cos), angles.map(Math.sin)];
  return [
    [c1 * c2 - s1 * s2 * c, -c1 * s2 - s1 * c2 * c, s1 * s],
    [s1 * c2 + c1 * s2 * c, -s1 * s2 + c1 * c2 * c, -c1 * s],
    [s2 * s, c2 * s, c],
  ];
}

export function toBunge([x, y, z]: Rows): Triple {
  const tilt = Math.atan2(Math.hypot(z[0], z[1]), z[2]);
  const around = (sine: number, cosine: number): number => (Math.atan2(sine, cosine) + 2 * Math.PI) % (2 * Math.PI);
  // Without a tilt, the first and the last turn are about one axis.
  return Math.sin(tilt) < 1e-9 ? [around(y[0], x[0]), tilt, 0] : [around(x[2], -y[2]), tilt, around(z[0], z[1])];
}

/** Of any length, with the scalar part first. It turns the axes of the scan into those of the material. */
export function fromQuaternion(parts: number[]): Rows {
  const [w, x, y, z] = parts.map((part) => part / Math.hypot(...parts));
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

/** The shortest turn of the material's z axis into a direction. */
export function alongAxis(direction: Triple): Rows {
  const [x, y, z] = normalise(direction);
  return fromQuaternion(z < 1e-12 - 1 ? [0, 1, 0, 0] : [1 + z, -y, x, 0]);
}

/** Uniform over all rotations. Uniform Euler angles would not be. */
export function randomRotation(random: () => number): Rows {
  const [share, first, second] = [random(), 2 * Math.PI * random(), 2 * Math.PI * random()];
  const [one, other] = [Math.sqrt(share), Math.sqrt(1 - share)];
  return fromQuaternion([
    one * Math.cos(first),
    one * Math.sin(first),
    other * Math.cos(second),
    other * Math.sin(second),
  ]);
}

export function turnVector(rotation: Rows, vector: readonly number[]): Triple {
  return perAxis((axis) => dot(rotation[axis], vector));
}

/** Turns the six tensor components of a stress or strain (Bond 1943). */
function bondMatrix(rotation: Rows): Rows {
  return voigtPairs.map(([i, j]) =>
    voigtPairs.map(([k, l]) => rotation[i][k] * rotation[j][l] + (k === l ? 0 : rotation[i][l] * rotation[j][k])),
  );
}

export function turnTensor(rotation: Rows, components: number[]): number[] {
  return apply(bondMatrix(rotation), components);
}

/** Of a 3×3 conductivity or a Voigt stiffness. */
export function turnModuli(rotation: Rows, moduli: Rows): Rows {
  const turn = moduli.length === 3 ? rotation : bondMatrix(rotation);
  const half = turn.map((row) => apply(moduli, row));
  return squareMatrix(moduli.length, (row, column) => dot(half[Math.min(row, column)], turn[Math.max(row, column)]));
}
