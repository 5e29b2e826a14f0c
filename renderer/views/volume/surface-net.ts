// The smooth skin of a grid's cells, as a surface net: one point in each cube of eight cells that the surface passes, and one
// quadrilateral around each edge that it crosses. The marching cubes of vtk.js do not tell which cell a point belongs to.
import { surfaceLevel } from '../../../app/common/levels';
import type { Triple } from '../../../app/common/geometry';
import type { Cells } from './scene-request';

export interface Net {
  /** In cells. */
  points: Float32Array;
  normals: Float32Array;
  /** For each point, the first cell of its cube. */
  cubes: Uint32Array;
  quads: Uint32Array;
}

type Grid = Pick<Cells, 'size' | 'levels'>;

/** Bit a of a corner's number stands for the far end of axis a. */
export function cornerOffsets([length, rows]: Triple): number[] {
  return Array.from({ length: 8 }, (_, corner) => (corner & 1) + length * (((corner >> 1) & 1) + rows * (corner >> 2)));
}

export function countQuads({ size, levels }: Grid): number {
  let count = 0;
  for (const stride of [1, size[0], size[0] * size[1]]) {
    // The top bit says whether a level lies above the surface's.
    for (let cell = stride; cell < levels.length; cell++) count += (levels[cell] ^ levels[cell - stride]) >> 7;
  }
  return count;
}

function crossedCubes({ size, levels }: Grid): Uint32Array {
  const [cubes, row, plane] = [[] as number[], size[0], size[0] * size[1]];
  const above = (cell: number): number =>
    (levels[cell] >> 7) + (levels[cell + row] >> 7) + (levels[cell + plane] >> 7) + (levels[cell + plane + row] >> 7);
  for (let z = 0; z < size[2] - 1; z++) {
    for (let y = 0; y < size[1] - 1; y++) {
      const first = z * plane + y * row;
      for (let cell = first, before = above(first); cell < first + row - 1; cell++) {
        const after = above(cell + 1);
        if ((before + after) & 7) cubes.push(cell);
        before = after;
      }
    }
  }
  return Uint32Array.from(cubes);
}

/** A point lies at the mean of the crossings on its cube's edges. Its normal is the fall of the levels. */
function placePoints({ size, levels }: Grid, cubes: Uint32Array): Pick<Net, 'points' | 'normals'> {
  const [points, normals] = [new Float32Array(3 * cubes.length), new Float32Array(3 * cubes.length)];
  const offsets = cornerOffsets(size);
  cubes.forEach((cube, point) => {
    let [x, y, z, crossings] = [0, 0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      for (let corner = 0; corner < 8; corner++) {
        if ((corner >> axis) & 1) continue;
        const near = levels[cube + offsets[corner]];
        const far = levels[cube + offsets[corner + (1 << axis)]];
        normals[3 * point + axis] += near - far;
        if ((near ^ far) >> 7 === 0) continue;
        const along = (surfaceLevel - near) / (far - near);
        x += axis === 0 ? along : corner & 1;
        y += axis === 1 ? along : (corner >> 1) & 1;
        z += axis === 2 ? along : corner >> 2;
        crossings++;
      }
    }
    points[3 * point] = (cube % size[0]) + x / crossings;
    points[3 * point + 1] = (Math.floor(cube / size[0]) % size[1]) + y / crossings;
    points[3 * point + 2] = Math.floor(cube / size[0] / size[1]) + z / crossings;
  });
  return { points, normals };
}

export function netOf(grid: Grid): Net {
  const { size, levels } = grid;
  const [cubes, strides] = [crossedCubes(grid), [1, size[0], size[0] * size[1]]];
  const [pointOf, quads] = [new Uint32Array(levels.length), new Uint32Array(5 * countQuads(grid))];
  let filled = 0;
  cubes.forEach((cube, point) => {
    // The other three cubes around each edge from this one's first cell have come before it.
    pointOf[cube] = point;
    for (let axis = 0; axis < 3; axis++) {
      if ((levels[cube] ^ levels[cube + strides[axis]]) >> 7 === 0) continue;
      const turn = levels[cube] > surfaceLevel ? 1 : 2;
      const one = strides[(axis + turn) % 3];
      const other = strides[(axis + 3 - turn) % 3];
      quads[filled++] = 4;
      quads[filled++] = point;
      quads[filled++] = pointOf[cube - one];
      quads[filled++] = pointOf[cube - one - other];
      quads[filled++] = pointOf[cube - other];
    }
  });
  return { ...placePoints(grid, cubes), cubes, quads: quads.subarray(0, filled) };
}

/** The quadrilaterals with a corner that is wanted. */
export function trimmed(net: Net, isWanted: (point: number) => boolean): Net {
  const [quads, wanted] = [new Uint32Array(net.quads.length), net.cubes.map((_, point) => Number(isWanted(point)))];
  let filled = 0;
  for (let at = 0; at < quads.length; at += 5) {
    const quad = net.quads.subarray(at, at + 5);
    if (wanted[quad[1]] + wanted[quad[2]] + wanted[quad[3]] + wanted[quad[4]] === 0) continue;
    quads.set(quad, filled);
    filled += 5;
  }
  return { ...net, quads: quads.slice(0, filled) };
}
