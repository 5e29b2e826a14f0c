// From the shares that something fills of a grid's cells to levels whose middle is its smooth surface.
import { product, type Triple } from './geometry';

/** Shares and levels are bytes. A cell above this level is drawn. */
export const surfaceLevel = 127.5;
/** The level of a thin strut or a small defect, which makes it about one cell thick. */
const thinLevel = 200;
const gapLevel = 90;

/** By the weights 1, 2, 1 along each axis. The grid's outermost cells are empty, and stay so. */
export function blurred(values: Uint8Array, [length, rows]: Triple): Uint8Array {
  let from = values;
  for (const stride of [1, length, length * rows]) {
    const to = new Uint8Array(values.length);
    for (let cell = stride; cell < to.length - stride; cell++)
      to[cell] = (from[cell - stride] + 2 * from[cell] + from[cell + stride] + 2) >> 2;
    from = to;
  }
  return from;
}

/** Whether, along some axis, the share falls to half of the cell's own on both sides, at once or after one more like it. */
function isRidge(shares: Uint8Array, cell: number, strides: Triple): boolean {
  const own = shares[cell];
  for (const stride of strides) {
    const [before, after] = [shares[cell - stride], shares[cell + stride]];
    const fallsBefore = 2 * before <= own || (before <= 2 * own && 2 * shares[cell - 2 * stride] <= own);
    if (fallsBefore && (2 * after <= own || (after <= 2 * own && 2 * shares[cell + 2 * stride] <= own))) return true;
  }
  return false;
}

export interface LevelOptions {
  /** Whether each cell is either full or empty, so that their steps must be rounded off. */
  isStepped: boolean;
  /** A cell with a smaller share is not kept for being thin, since it may be noise. */
  leastShare: number;
}

/** `shares` lie inside a layer of empty cells. What is too thin to reach half of a cell is kept, a cell thick. */
export function levelsOf(shares: Uint8Array, size: Triple, { isStepped, leastShare }: LevelOptions): Uint8Array {
  const strides: Triple = [1, size[0], size[0] * size[1]];
  const levels = isStepped ? blurred(shares, size) : shares.slice();
  for (let cell = strides[2]; cell < shares.length - strides[2]; cell++) {
    if (shares[cell] === 0) {
      if (levels[cell] > gapLevel && strides.some((stride) => shares[cell - stride] > 0 && shares[cell + stride] > 0))
        levels[cell] = gapLevel;
    } else if (levels[cell] < thinLevel && shares[cell] >= leastShare && isRidge(shares, cell, strides)) {
      levels[cell] = thinLevel;
    }
  }
  return levels;
}

/** A grid of `size` cells inside one more layer, whose cells are zero. `shareAt` gets positions in the inner grid. */
export function padded(size: Triple, shareAt: (cell: number) => number): { size: Triple; shares: Uint8Array } {
  const [length, rows, planes] = size;
  const shares = new Uint8Array((length + 2) * (rows + 2) * (planes + 2));
  for (let z = 0, cell = 0; z < planes; z++) {
    for (let y = 0; y < rows; y++) {
      const first = ((z + 1) * (rows + 2) + y + 1) * (length + 2) + 1;
      for (let x = 0; x < length; x++) shares[first + x] = shareAt(cell++);
    }
  }
  return { size: [length + 2, rows + 2, planes + 2], shares };
}

/** A line of voxels through a cell of `step` voxels. */
export function shareOfLine(step: Triple): number {
  return Math.floor((255 * Math.min(...step)) / product(step));
}

/** The values of the cells that are drawn, and NaN in the rest. `pairs` holds a value and a share, from 0 to 1, for each. */
export function drawnValues(pairs: ArrayLike<number>, size: Triple, leastShare: number): Float32Array<ArrayBuffer> {
  const grid = padded(size, (cell) => Math.ceil(255 * pairs[2 * cell + 1]));
  const levels = levelsOf(grid.shares, grid.size, { isStepped: false, leastShare });
  const values = new Float32Array(pairs.length / 2);
  for (let z = 0, cell = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      const first = ((z + 1) * grid.size[1] + y + 1) * grid.size[0] + 1;
      for (let x = 0; x < size[0]; x++, cell++) values[cell] = levels[first + x] > surfaceLevel ? pairs[2 * cell] : NaN;
    }
  }
  return values;
}
