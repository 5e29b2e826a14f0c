// Regions, and what the pointer is drawing, over a slice.
import { perAxis, type Triple } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import type { RegionSettings } from '../../../app/imaging/regions/settings';
import type { Trail } from '../../stores/hand';
import { backdrop, highlight, strokeLines, type Point } from '../canvas';
import type { SliceFrame } from './slice-frame';

type Context = CanvasRenderingContext2D;

/** Along the edges of its voxels, so that it shows just what the studies will count. */
export function drawRegion(context: Context, frame: SliceFrame, inside: VoxelArray): void {
  const [width, height] = frame.axes.map((axis) => frame.volume.size[axis]);
  const at = (x: number, y: number): number =>
    x >= 0 && x < width && y >= 0 && y < height ? inside[y * width + x] : 0;
  const corner = (x: number, y: number): Point => [
    frame.origin[0] + frame.steps[0] * x,
    frame.origin[1] + frame.steps[1] * y,
  ];
  const lines: [Point, Point][] = [];
  for (let y = 0; y <= height; y++) {
    for (let x = 0; x <= width; x++) {
      if (at(x, y) !== at(x - 1, y)) lines.push([corner(x, y), corner(x, y + 1)]);
      if (at(x, y) !== at(x, y - 1)) lines.push([corner(x, y), corner(x + 1, y)]);
    }
  }
  strokeLines(context, lines, backdrop, 3.5);
  strokeLines(context, lines, highlight, 1.5);
}

/** As its shadow on the slice. */
export function drawDraft(context: Context, frame: SliceFrame, { box, ball, cylinder }: Partial<RegionSettings>): void {
  const toCanvas = (point: Triple): Point =>
    frame.toCanvas(perAxis((axis) => point[axis] / frame.volume.spacing[axis]));
  context.beginPath();
  if (box) {
    const [[left, top], [right, bottom]] = [toCanvas(box.from), toCanvas(box.to)];
    context.rect(left, top, right - left, bottom - top);
  }
  const round = ball ? { from: ball.centre, to: ball.centre, radius: ball.radius } : cylinder;
  if (round) {
    const [from, to, radius] = [toCanvas(round.from), toCanvas(round.to), round.radius * frame.scale];
    const turn = Math.atan2(to[1] - from[1], to[0] - from[0]);
    // Seen from the side, a cylinder has flat ends.
    const bulge = String(from) === String(to) ? radius : 0;
    context.ellipse(...to, bulge, radius, turn, -Math.PI / 2, Math.PI / 2);
    context.ellipse(...from, bulge, radius, turn, Math.PI / 2, (3 * Math.PI) / 2);
    context.closePath();
  }
  Object.assign(context, { strokeStyle: highlight, lineWidth: 2 }).stroke();
}

export function drawTrail(context: Context, frame: SliceFrame, { normal, points, radius }: Trail): void {
  if (normal !== frame.normal) return;
  context.save();
  context.beginPath();
  for (const point of [points[0], ...points]) context.lineTo(...frame.toCanvas(point));
  if (radius === undefined) context.closePath();
  const lineWidth = radius === undefined ? 2 : 2 * radius * Math.min(...frame.volume.spacing) * frame.scale;
  Object.assign(context, { strokeStyle: `${highlight}b0`, lineWidth, lineCap: 'round' }).stroke();
  context.restore();
}
