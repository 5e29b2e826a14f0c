// The ellipsoid that stands for the pores, particles or fibres of a phase.
import { Matrix, solve } from 'ml-matrix';
import { formatNumber } from '../../../common/format';
import { axisNames, dot, normalise, perAxis, type Triple } from '../../../common/geometry';
import type { Ellipsoid } from '../../../engine/protocol/fast-jobs';
import { eigenpairs, symmetricProduct } from '../../../mechanics/tensors';

/** A radius this many times another stands for an infinite one. */
const endless = 1e4;
/** Radii that differ by less than this factor are within what the voxels do to a sphere. */
const likeRadii = 1.15;

const gridAxes = perAxis((axis) => perAxis((other) => Number(other === axis)));
export const sphere: Ellipsoid = { radii: [1, 1, 1], axes: gridAxes };

export function nearestAxis(direction: Triple): number {
  const sizes = direction.map(Math.abs);
  return sizes.indexOf(Math.max(...sizes));
}

/** Two unit vectors across a third, as near to the grid's axes as they can be. */
function frameAround(along: Triple): Triple<Triple> {
  const start = gridAxes[(nearestAxis(along) + 1) % 3];
  const first = normalise(perAxis((axis) => start[axis] - dot(start, along) * along[axis]));
  const turn = (one: number, other: number): number => along[one % 3] * first[other % 3];
  return [first, perAxis((axis) => turn(axis + 1, axis + 2) - turn(axis + 2, axis + 1)), along];
}

export function cylinderAlong(direction: Triple): Ellipsoid {
  return { radii: [1, 1, endless], axes: frameAround(direction) };
}

/**
 * By mean intercept lengths (Harrigan and Mann 1984): the squared number of an ellipsoid's crossings is a quadratic
 * form in the step. Unlike the moments of single pieces, that holds for pieces that touch or are cut by the scan's faces.
 */
export function fitEllipsoid(steps: Triple[], crossings: number[]): Ellipsoid {
  const squares = steps.map((step, position) => crossings[position] ** 2 / dot(step, step));
  const largest = Math.max(...squares);
  if (!(largest > 0)) return sphere;
  // Misfits count relatively, so that a direction without crossings stays one.
  const weights = squares.map((square) => 1 / (square + 1e-5 * largest));
  const rows = steps.map((step, position) =>
    symmetricProduct(normalise(step), normalise(step)).map(
      (part, entry) => (entry < 3 ? 1 : 2) * part * weights[position],
    ),
  );
  const sides = Matrix.columnVector(squares.map((square, position) => square * weights[position]));
  const [xx, yy, zz, yz, xz, xy] = solve(new Matrix(rows), sides).to1DArray();
  const principal = eigenpairs([
    [xx, xy, xz],
    [xy, yy, yz],
    [xz, yz, zz],
  ]).reverse();
  const ratios = principal.map(({ value }) => Math.max(value / principal[0].value, endless ** -2) ** -0.5);
  const axes = perAxis((axis): Triple => {
    const vector = principal[axis].vector as Triple;
    return perAxis((part) => Math.sign(vector[nearestAxis(vector)]) * vector[part]);
  });
  const [, middle, long] = ratios;
  if (long < likeRadii) return sphere;
  if (middle < likeRadii && middle < long / middle)
    return { radii: [1, 1, Math.min(endless, long / Math.sqrt(middle))], axes: frameAround(axes[2]) };
  const across = Math.sqrt(middle * long);
  return { radii: long / middle < likeRadii ? [1, across, across] : [1, middle, long], axes };
}

/** With its longest axis endless. */
export function lengthened({ radii: [short, middle], axes }: Ellipsoid): Ellipsoid {
  return { radii: [short, middle, endless], axes };
}

function describeDirection(direction: Triple): string {
  const nearest = nearestAxis(direction);
  if (Math.abs(direction[nearest]) > Math.cos(Math.PI / 180)) return axisNames[nearest];
  return `[${direction.map((part) => formatNumber(Number(part.toFixed(2)))).join(', ')}]`;
}

export function describeShape({ radii: [, middle, long], axes }: Ellipsoid): string {
  if (long === 1) return 'spheres';
  if (middle > 100) return `layers across ${describeDirection(axes[0])}`;
  if (long > 100) return `fibres along ${describeDirection(axes[2])}`;
  const ratios = `ellipsoids of 1 : ${formatNumber(middle, 2)} : ${formatNumber(long, 2)}`;
  return middle === long
    ? `${ratios}, flat across ${describeDirection(axes[0])}`
    : `${ratios}, long along ${describeDirection(axes[2])}`;
}
