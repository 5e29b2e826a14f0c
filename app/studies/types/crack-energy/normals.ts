// The crack normals to try.
import { formatNumber } from '../../../common/format';
import { axes, axisNames, dot, normalise, perAxis, planeAxes, type Axis, type Triple } from '../../../common/geometry';
import { soleAxis } from '../../shared/failure/plain-model';

const stepsInHalfTurn = 8;

export const axisNormals = axes.map((along) => perAxis((axis) => Number(axis === along)));

/** A normal and its opposite have the same cut. */
export function isParallel(first: Triple, second: Triple): boolean {
  return Math.abs(dot(first, second)) > 1 - 1e-12;
}

export function distinct(normals: Triple[]): Triple[] {
  return normals.filter((normal, position) => normals.findIndex((other) => isParallel(normal, other)) === position);
}

/** Half a turn in the plane across an axis. */
export function turnAbout(about: Axis): Triple[] {
  const [first, second] = planeAxes(about);
  return Array.from({ length: stepsInHalfTurn }, (_, step) => {
    const angle = (Math.PI * step) / stepsInHalfTurn;
    const normal: Triple = [0, 0, 0];
    [normal[first], normal[second]] = [2 * step === stepsInHalfTurn ? 0 : Math.cos(angle), Math.sin(angle)];
    return normal;
  });
}

/** The three coordinate planes, and the diagonals of the cube between them. */
export function sweptNormals(): Triple[] {
  const diagonals = [1, -1].flatMap((y) => [1, -1].map((x) => normalise([x, y, 1])));
  return [...axes.flatMap(turnAbout), ...diagonals];
}

export function describeNormal(normal: Triple): string {
  const axis = soleAxis(normal);
  return axis === undefined ? `(${normal.map((part) => formatNumber(part, 2)).join(', ')})` : axisNames[axis];
}
