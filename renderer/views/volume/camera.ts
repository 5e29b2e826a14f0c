// An orthographic camera that turns about z, so that the specimen never tumbles.
import {
  axes,
  axisNames,
  dot,
  perAxis,
  standardView,
  sum,
  viewDirections,
  type Triple,
} from '../../../app/common/geometry';
import { backdrop, highlight, ink, strokeLines, write, type Point } from '../canvas';
import type { Bounds } from './scene-request';

export interface Orbit {
  azimuth: number;
  elevation: number;
  zoom: number;
  /** In pixels. */
  pan: Point;
}

export interface Projection extends ReturnType<typeof viewDirections> {
  width: number;
  height: number;
  focus: Triple;
  /** Pixels for each unit of the scene. */
  scale: number;
}

export function firstOrbit(): Orbit {
  return { ...standardView, zoom: 1, pan: [0, 0] };
}

/** At a zoom of 1, the bounds fill the view as it is first shown. */
export function project(
  { azimuth, elevation, zoom, pan }: Orbit,
  { centre, extent }: Bounds,
  width: number,
  height: number,
): Projection {
  const first = viewDirections(standardView.azimuth, standardView.elevation);
  const reach = (direction: Triple): number => sum(axes.map((axis) => Math.abs(direction[axis]) * extent[axis]));
  const scale = 0.92 * zoom * Math.min(width / reach(first.right), height / reach(first.up));
  const directions = viewDirections(azimuth, elevation);
  const focus = perAxis(
    (axis) => centre[axis] + (pan[1] * directions.up[axis] - pan[0] * directions.right[axis]) / scale,
  );
  return { ...directions, width, height, focus, scale };
}

export function toCanvas({ right, up, width, height, focus, scale }: Projection, point: Triple): Point {
  const offset = perAxis((axis) => point[axis] - focus[axis]);
  return [width / 2 + scale * dot(offset, right), height / 2 - scale * dot(offset, up)];
}

/** The axes in a corner, and the crosshair's place, which is given as a point of the scene. */
export function drawBearings(context: CanvasRenderingContext2D, projection: Projection, cursor: Triple): void {
  const { right, up, height } = projection;
  const corner: Point = [30, height - 26];
  for (const axis of axes) {
    const along = (length: number): Point => [corner[0] + length * right[axis], corner[1] - length * up[axis]];
    strokeLines(context, [[corner, along(20)]], ink, 1.5);
    write(context, axisNames[axis], along(29));
  }
  context.beginPath();
  context.arc(...toCanvas(projection, cursor), 5, 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: '#ffffffc0', lineWidth: 1.5 }).stroke();
}

/** The twelve edges of the box between two points of the scene, in front of all else. */
export function drawBox(context: CanvasRenderingContext2D, projection: Projection, ends: Triple[]): void {
  // Bit a of a corner's number stands for the far end of axis a.
  const corners = Array.from({ length: 8 }, (_, corner) =>
    toCanvas(
      projection,
      perAxis((axis) => ends[(corner >> axis) & 1][axis]),
    ),
  );
  const edges = corners.flatMap((start, corner) =>
    axes.filter((axis) => !((corner >> axis) & 1)).map((axis): [Point, Point] => [start, corners[corner + 2 ** axis]]),
  );
  strokeLines(context, edges, backdrop, 3.5);
  strokeLines(context, edges, highlight, 2);
}
