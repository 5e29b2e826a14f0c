// Ambient occlusion: a point gets less light the more solid lies before it. It is the same from every side, so it is painted on.
import { clamp, perAxis, product, type Triple } from '../../../app/common/geometry';
import type { Cells } from './scene-request';
import type { Net } from './surface-net';

/** The half edges of the cubes that are looked into, in cells. */
const reaches = [2, 5, 12];
const darkest = 0.22;

/** For each pair of cells along every axis, the drawn cells that come before it. */
function runningCounts({ size, levels }: Cells): { counts: Uint32Array; sides: Triple } {
  const sides = perAxis((axis) => Math.ceil(size[axis] / 2) + 1);
  const counts = new Uint32Array(product(sides));
  for (let z = 0, cell = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      const first = (((z >> 1) + 1) * sides[1] + (y >> 1) + 1) * sides[0] + 1;
      for (let x = 0; x < size[0]; x++) counts[first + (x >> 1)] += levels[cell++] >> 7;
    }
  }
  [1, sides[0], sides[0] * sides[1]].forEach((stride, axis) => {
    for (let start = 0; start < counts.length; start += stride * sides[axis])
      for (let at = start + stride; at < start + stride * sides[axis]; at++) counts[at] += counts[at - stride];
  });
  return { counts, sides };
}

/** For each point, from `darkest` to 1. */
export function lightOn({ points, normals }: Net, cells: Cells): Float32Array {
  const { counts, sides } = runningCounts(cells);
  const [strides, ends] = [[1, sides[0], sides[0] * sides[1]], new Int32Array(6)];
  const between = (base: number): number =>
    counts[base + ends[3] + ends[1]] -
    counts[base + ends[3] + ends[0]] -
    counts[base + ends[2] + ends[1]] +
    counts[base + ends[2] + ends[0]];
  return Float32Array.from({ length: points.length / 3 }, (_, point) => {
    const length = Math.hypot(normals[3 * point], normals[3 * point + 1], normals[3 * point + 2]) || 1;
    let light = 1;
    for (const reach of reaches) {
      for (let axis = 0; axis < 3; axis++) {
        const middle = points[3 * point + axis] + 0.5 + ((1.3 * reach + 1) * normals[3 * point + axis]) / length;
        ends[2 * axis] = strides[axis] * clamp(Math.round((middle - reach) / 2), 0, sides[axis] - 1);
        ends[2 * axis + 1] = strides[axis] * clamp(Math.round((middle + reach) / 2), 0, sides[axis] - 1);
      }
      light *= 1 - Math.min(0.6, (1.6 * (between(ends[5]) - between(ends[4]))) / (2 * reach) ** 3);
    }
    return darkest + (1 - darkest) * light;
  });
}
