// The parts and reduced copies of a specimen that its checks solve.
import { axes, perAxis, product, type Region, type Triple } from '../../../common/geometry';

export interface Blocks {
  regions: Region[];
  /** Of each, in boxels like the specimen's. */
  cells: Triple;
}

const blockCount = 8;

/** Together, blocks hold a quarter of a small scan and a thirtieth of a large one. */
function blockVoxels(voxels: number): number {
  return Math.min(128 ** 3, Math.max(Math.min(64 ** 3, voxels / 32), voxels / 240));
}

/**
 * Blocks that are spread evenly along each axis, as in a Latin hypercube. With `wrap` they also lie across the seams of a
 * periodic cell, as often as across any other plane. `enlarged` is a factor on their volume.
 */
export function spreadBlocks(size: Triple, cells: Triple, wrap: boolean, enlarged = 1): Blocks {
  const cellLength = perAxis((axis) => size[axis] / cells[axis]);
  // What a thin specimen lacks in one direction, the others make up.
  let [remaining, sides] = [enlarged * blockVoxels(product(size)), 3];
  const blockCells: Triple = [1, 1, 1];
  for (const axis of [...axes].sort((left, right) => size[left] - size[right])) {
    const wanted = 4 * Math.round(remaining ** (1 / sides--) / cellLength[axis] / 4);
    blockCells[axis] = Math.min(cells[axis], Math.max(wanted, Math.min(8, Math.ceil(128 / cellLength[axis]))));
    remaining /= blockCells[axis] * cellLength[axis];
  }
  const blockSize = perAxis((axis) => Math.round(blockCells[axis] * cellLength[axis]));
  const regions = Array.from({ length: blockCount }, (_, block): Region => {
    const from = perAxis((axis) => {
      const share = (((block * (5 - 2 * axis)) % blockCount) + 0.5) / blockCount;
      const room = cells[axis] - (wrap && blockCells[axis] < cells[axis] ? 0 : blockCells[axis]);
      return Math.floor(Math.floor(share * room) * cellLength[axis]);
    });
    return { from, size: blockSize, step: [1, 1, 1] };
  });
  return { regions: String(blockSize) === String(size) ? regions.slice(0, 1) : regions, cells: blockCells };
}

/** Shorter sides are not halved. */
const leastSide = 16;

/** Every second voxel: the same structure, scanned at twice the voxel size. */
export function thinned({ from, size }: Region): Region {
  const step = perAxis((axis) => (size[axis] < leastSide ? 1 : 2));
  return { from, step, size: perAxis((axis) => Math.ceil(size[axis] / step[axis])) };
}

/** Up to eight equal parts. */
export function octants({ from, size, step }: Region): Region[] {
  const halved = axes.filter((axis) => size[axis] * step[axis] >= leastSide);
  const part = perAxis((axis) => (halved.includes(axis) ? Math.floor(size[axis] / 2) : size[axis]));
  return Array.from({ length: 2 ** halved.length }, (_, octant) => {
    const isSecond = perAxis((axis) => halved.includes(axis) && (octant >> halved.indexOf(axis)) % 2 === 1);
    return { from: perAxis((axis) => from[axis] + (isSecond[axis] ? part[axis] * step[axis] : 0)), size: part, step };
  });
}
