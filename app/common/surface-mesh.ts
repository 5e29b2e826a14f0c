// A value by direction as flat shapes for SVG, so that the window and the report draw it alike, without WebGL.
import type { DirectionSurface } from './blocks';
import { colourTable, hexOf, type Colour } from './colours';
import { axes, axisNames, dot, perAxis, sum, viewDirections, type Triple } from './geometry';

/** In a square from −1.3 to 1.3, y downward. */
export interface SurfaceDrawing {
  /** From back to front. */
  facets: { points: string; colour: string }[];
  axes: { name: string; from: number[]; to: number[]; label: number[]; behind: boolean }[];
  range: [number, number];
}

export function directionOnGrid(ring: number, rings: number, spoke: number, spokes: number): Triple {
  const [polar, around] = [(Math.PI * ring) / (rings - 1), (2 * Math.PI * spoke) / spokes];
  return [Math.sin(polar) * Math.cos(around), Math.sin(polar) * Math.sin(around), Math.cos(polar)];
}

export function drawSurface({ radii }: DirectionSurface, view: { azimuth: number; elevation: number }): SurfaceDrawing {
  const { right, up, forward } = viewDirections(view.azimuth, view.elevation);
  const [low, high] = [Math.min(...radii.flat()), Math.max(...radii.flat())];
  const [rings, spokes] = [radii.length, radii[0].length];
  const colours = colourTable('viridis');
  const project = (direction: Triple, length: number): Triple => {
    const point = perAxis((axis) => direction[axis] * length);
    return [dot(point, right), -dot(point, up), dot(point, forward)];
  };
  const facets = radii.slice(1).flatMap((row, ring) =>
    row.map((_, spoke) => {
      const corners = [0, 1, 3, 2].map((corner) => [ring + (corner >> 1), (spoke + (corner & 1)) % spokes]);
      const points = corners.map(([r, s]) => project(directionOnGrid(r, rings, s, spokes), radii[r][s] / high));
      const mean = sum(corners.map(([r, s]) => radii[r][s])) / 4;
      const share = high - low > 1e-4 * high ? (mean - low) / (high - low) : 0.5;
      const [first, second] = [0, 1].map((start) => perAxis((axis) => points[start + 2][axis] - points[start][axis]));
      const normal = perAxis(
        (a) => first[(a + 1) % 3] * second[(a + 2) % 3] - first[(a + 2) % 3] * second[(a + 1) % 3],
      );
      const light = 0.65 + 0.35 * Math.abs(normal[2] / (Math.hypot(...normal) || 1));
      return {
        depth: sum(points.map((point) => point[2])),
        points: points.map(([x, y]) => `${x.toFixed(3)},${y.toFixed(3)}`).join(' '),
        colour: hexOf(colours[Math.round(255 * share)].map((channel) => channel * light) as Colour),
      };
    }),
  );
  const equator = radii[(rings - 1) / 2];
  const alongAxes = [equator[0], equator[spokes / 4], radii[0][0]];
  return {
    facets: facets.sort((left, other) => other.depth - left.depth),
    axes: axes.map((axis) => {
      const unit = perAxis((other) => Number(other === axis));
      const [from, to, label] = [alongAxes[axis] / high, 1.12, 1.22].map((length) => project(unit, length));
      return { name: axisNames[axis], from, to, label, behind: forward[axis] > 0 };
    }),
    range: [low, high],
  };
}
