// A crack as a mesh of quadrilaterals, sorted by the step in which they opened, so that each step shows a first part.
import { axes, perAxis, type Axis, type Triple } from './geometry';

export interface CrackMesh {
  /** Three coordinates each, in voxels of the prepared scan. Voxel i reaches from i to i + 1. */
  points: Float32Array;
  /** Four positions in `points` each, in order around it. */
  quads: Uint32Array;
  /** For each, the step in which it opened, counted from 1. */
  steps: Uint32Array;
}

export function packMesh({ points, quads, steps }: CrackMesh): Uint8Array {
  const words = new Uint32Array(1 + 5 * steps.length + points.length);
  words[0] = steps.length;
  words.set(steps, 1);
  words.set(quads, 1 + steps.length);
  new Float32Array(words.buffer).set(points, 1 + 5 * steps.length);
  return new Uint8Array(words.buffer);
}

export function unpackMesh(bytes: ArrayBuffer): CrackMesh {
  const [count] = new Uint32Array(bytes, 0, 1);
  return {
    steps: new Uint32Array(bytes, 4, count),
    quads: new Uint32Array(bytes, 4 + 4 * count, 4 * count),
    points: new Float32Array(bytes, 4 + 20 * count),
  };
}

/** How many quadrilaterals are open at the end of a step. */
export function openAt({ steps }: CrackMesh, step: number): number {
  const later = steps.findIndex((opened) => opened > step);
  return later < 0 ? steps.length : later;
}

export function cornersOf({ points, quads }: CrackMesh, quad: number): Triple[] {
  return [0, 1, 2, 3].map((corner) => perAxis((axis) => points[3 * quads[4 * quad + corner] + axis]));
}

export function middleOf(corners: Triple[]): Triple {
  return perAxis((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis] + corners[3][axis]) / 4);
}

/** The normal times the area, for voxels with these edges. */
export function areaVector(corners: Triple[], spacing: Triple): Triple {
  const [one, other] = [0, 1].map((start) =>
    axes.map((axis) => (corners[start + 2][axis] - corners[start][axis]) * spacing[axis]),
  );
  return perAxis((a) => (one[(a + 1) % 3] * other[(a + 2) % 3] - one[(a + 2) % 3] * other[(a + 1) % 3]) / 2);
}

/** The lines in which the first `count` quadrilaterals meet a plane. */
export function traceOn(mesh: CrackMesh, count: number, normal: Axis, place: number): [Triple, Triple][] {
  const lines: [Triple, Triple][] = [];
  const isAbove = (corner: number): boolean => mesh.points[3 * mesh.quads[corner] + normal] > place;
  for (let quad = 0; quad < count; quad++) {
    const above = isAbove(4 * quad);
    if (above === isAbove(4 * quad + 1) && above === isAbove(4 * quad + 2) && above === isAbove(4 * quad + 3)) continue;
    const corners = cornersOf(mesh, quad);
    const crossings = corners.flatMap((from, corner) => {
      const to = corners[(corner + 1) % 4];
      if (from[normal] > place === to[normal] > place) return [];
      const share = (place - from[normal]) / (to[normal] - from[normal]);
      return [perAxis((axis) => from[axis] + share * (to[axis] - from[axis]))];
    });
    for (let end = 1; end < crossings.length; end += 2) lines.push([crossings[end - 1], crossings[end]]);
  }
  return lines;
}
