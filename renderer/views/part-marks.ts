// The regions of a part's fixtures and loads as wire frames, with arrows for what is applied.
import { identity, mapPoint } from '../../app/common/affine';
import { axes, cross, normalise, perAxis, type Triple } from '../../app/common/geometry';
import type { RegionSettings } from '../../app/imaging/regions/settings';
import { backdrop, strokeLines, write, type Point } from './canvas';

/** In the scan's unit of length. */
export interface PartMark {
  label: string;
  isLoad: boolean;
  lines: [Triple, Triple][];
  centre: Triple;
  /** Of any length. A torque has two heads. */
  arrow?: { direction: Triple; heads: 1 | 2 };
}

const [fixtureColour, loadColour] = ['#6ee7ff', '#ff9d5c'];

function ring(centre: Triple, axis: Triple, radius: number): [Triple, Triple][] {
  const first = normalise(cross(axis, Math.abs(normalise(axis)[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0]));
  const second = normalise(cross(axis, first));
  const at = (step: number): Triple =>
    perAxis(
      (along) =>
        centre[along] +
        radius * (Math.cos((step * Math.PI) / 16) * first[along] + Math.sin((step * Math.PI) / 16) * second[along]),
    );
  return Array.from({ length: 32 }, (_, step) => [at(step), at(step + 1)]);
}

function edgesOf({ box, cylinder, ball }: RegionSettings): [Triple, Triple][] {
  if (ball)
    return axes.flatMap((axis) =>
      ring(
        ball.centre,
        perAxis((along) => Number(along === axis)),
        ball.radius,
      ),
    );
  if (cylinder) {
    const axis = perAxis((along) => cylinder.to[along] - cylinder.from[along]);
    const [near, far] = [cylinder.from, cylinder.to].map((end) => ring(end, axis, cylinder.radius));
    return [...near, ...far, ...[0, 8, 16, 24].map((step): [Triple, Triple] => [near[step][0], far[step][0]])];
  }
  if (!box) return [];
  const corner = (number: number): Triple => perAxis((axis) => ((number >> axis) & 1 ? box.to : box.from)[axis]);
  return [0, 1, 2, 3, 4, 5, 6].flatMap((number) =>
    axes
      .filter((axis) => !((number >> axis) & 1))
      .map((axis): [Triple, Triple] => [corner(number), corner(number + 2 ** axis)]),
  );
}

/** Nothing for a region that is no plain shape. */
export function outlineOf(region: RegionSettings | undefined): Pick<PartMark, 'lines' | 'centre'> | undefined {
  const place = (point: Triple): Triple => mapPoint(region?.placement ?? identity, point);
  const lines = region ? edgesOf(region).map(([from, to]): [Triple, Triple] => [place(from), place(to)]) : [];
  const points = region?.piece ? [region.piece.at] : lines.flat();
  const centre = perAxis((axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);
  return points.length > 0 ? { lines, centre } : undefined;
}

/** In pixels, for an arrow that lies in the picture. One that points at the viewer is shorter. */
const arrowLength = 56;

function arrowLines([x, y]: Point, [across, down]: Point, heads: number): [Point, Point][] {
  const [length, turn] = [Math.hypot(across, down), Math.atan2(down, across)];
  if (length < 6) return [];
  const along = (distance: number): Point => [x + distance * Math.cos(turn), y + distance * Math.sin(turn)];
  const barbs = (tip: Point): [Point, Point][] =>
    [-0.45, 0.45].map((side) => [tip, [tip[0] - 11 * Math.cos(turn + side), tip[1] - 11 * Math.sin(turn + side)]]);
  return [[[x, y], along(length)], ...barbs(along(length)), ...(heads === 2 ? barbs(along(length - 8)) : [])];
}

/** In front of all else. `toCanvas` takes a point in the scan's unit of length. */
export function drawPartMarks(
  context: CanvasRenderingContext2D,
  marks: PartMark[],
  toCanvas: (point: Triple) => Point,
): void {
  const origin = toCanvas([0, 0, 0]);
  const step = (vector: Triple): Point => [toCanvas(vector)[0] - origin[0], toCanvas(vector)[1] - origin[1]];
  const scale = Math.hypot(...axes.flatMap((axis) => step(perAxis((along) => Number(along === axis))))) / Math.SQRT2;
  const named = new Set<string>();
  for (const { label, isLoad, lines, centre, arrow } of marks) {
    const [colour, at] = [isLoad ? loadColour : fixtureColour, toCanvas(centre)];
    strokeLines(
      context,
      lines.map(([from, to]) => [toCanvas(from), toCanvas(to)]),
      colour,
      1.2,
    );
    const [across, down] = arrow
      ? step(normalise(arrow.direction)).map((part) => (part * arrowLength) / scale)
      : [0, 0];
    const shaft = arrowLines(at, [across, down], arrow?.heads ?? 0);
    strokeLines(context, shaft, backdrop, 5);
    strokeLines(context, shaft, colour, 2.5);
    if (!named.has(label)) write(context, label, [at[0], at[1] + (down > 0 ? -12 : 12)], 'center', colour);
    named.add(label);
  }
}
