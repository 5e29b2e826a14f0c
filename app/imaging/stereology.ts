// What the patterns of 2 × 2 × 2 voxels say of a structure (Ohser and Mücklich 2000).
import { Matrix, solve } from 'ml-matrix';
import { perAxis, product, sum, type Triple } from '../common/geometry';
import { eigenpairs, type Rows } from '../mechanics/tensors';

export interface Structure {
  /** The area of the interface in each volume of specimen. */
  specificSurface: number;
  /** Redundant connections in each volume of specimen: the negative of the Euler number's density. */
  connectivityDensity: number;
  /** From the ellipsoid of mean intercept lengths (Harrigan and Mann 1984). Null without an interface. */
  anisotropy: { /** 0 is isotropic, and 1 is rods or plates. */ degree: number; direction: Triple } | null;
}

const corners = [0, 1, 2, 3, 4, 5, 6, 7];
const has = (pattern: number, corner: number): number => (pattern >> corner) & 1;

/** A pattern's share of the Euler number of the closed voxels, at the vertex in its middle. */
function eulerShare(pattern: number): number {
  const touched = (fixed: number): number =>
    new Set(corners.filter((corner) => has(pattern, corner)).map((corner) => corner & fixed)).size;
  return touched(0) - sum([1, 2, 4].map(touched)) / 2 + sum([3, 5, 6].map(touched)) / 4 - touched(7) / 8;
}

/** The changes of phase along each length of line, for each of the 13 directions between corners. */
function crossings(shares: number[], spacing: Triple): { direction: Triple; rate: number }[] {
  const lines = new Map<string, { direction: Triple; rates: number[] }>();
  for (const first of corners) {
    for (const second of corners.slice(first + 1)) {
      const step = perAxis((axis) => (has(second, axis) - has(first, axis)) * spacing[axis]);
      const length = Math.hypot(...step);
      const line = lines.get(String(step)) ?? { direction: perAxis((axis) => step[axis] / length), rates: [] };
      line.rates.push(
        sum(shares.map((share, pattern) => share * (has(pattern, first) ^ has(pattern, second)))) / length,
      );
      lines.set(String(step), line);
    }
  }
  return [...lines.values()].map(({ direction, rates }) => ({ direction, rate: sum(rates) / rates.length }));
}

/** The tensor whose quadratic form is the squared rate of crossings along a direction. */
export function fabricOf(counts: number[], spacing: Triple): Rows {
  const patterns = Math.max(1, sum(counts));
  const lines = crossings(
    counts.map((count) => count / patterns),
    spacing,
  );
  const terms = lines.map(({ direction: [x, y, z] }) => [x * x, y * y, z * z, 2 * y * z, 2 * x * z, 2 * x * y]);
  const [xx, yy, zz, yz, xz, xy] = solve(
    new Matrix(terms),
    Matrix.columnVector(lines.map(({ rate }) => rate ** 2)),
  ).to1DArray();
  return [
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ];
}

function anisotropyOf(fabric: Rows): Structure['anisotropy'] {
  if (fabric.flat().every((term) => term === 0)) return null;
  const [longest, , shortest] = eigenpairs(fabric);
  const sign = Math.sign(longest.vector.reduce((most, part) => (Math.abs(part) > Math.abs(most) ? part : most)));
  return {
    degree: 1 - Math.sqrt(Math.max(0, longest.value) / shortest.value),
    direction: perAxis((axis) => sign * longest.vector[axis]),
  };
}

/** `area` is that of the interface between the centres of the counted patterns. */
export function structureOf({ counts, area }: { counts: number[]; area: number }, spacing: Triple): Structure {
  const patterns = Math.max(1, sum(counts));
  const shares = counts.map((count) => count / patterns);
  return {
    specificSurface: area / patterns / product(spacing),
    connectivityDensity: -sum(shares.map((share, pattern) => share * eulerShare(pattern))) / product(spacing) + 0,
    anisotropy: anisotropyOf(fabricOf(counts, spacing)),
  };
}
