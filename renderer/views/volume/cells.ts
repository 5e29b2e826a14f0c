// The reduced copies that a scene is built from. They average, and keep what is thin, small or extreme.
import { clamp, product, type Region } from '../../../app/common/geometry';
import { blurred, levelsOf, padded, shareOfLine } from '../../../app/common/levels';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { withQuery } from '../../api';
import type { Cells, SceneRequest } from './scene-request';

export type Load = (source: string, blocks: Region) => Promise<VoxelArray>;

const isFull = ({ step }: Region): boolean => product(step) === 1;

function entryOf(value: number, [low, high]: [number, number]): number {
  return clamp(Math.round((255 * (value - low)) / (high - low)), 0, 255);
}

/** The mean grey value of each block, from black to white. */
export async function shadesOf({ grey, greyWindow }: SceneRequest, blocks: Region, load: Load): Promise<Uint8Array> {
  const values = await load(`${grey}/reduced?by=mean`, blocks);
  return padded(blocks.size, (cell) => entryOf(values[cell], greyWindow)).shares;
}

/** For each block, the share of these phases and the commonest of them. */
function sharesOf({ classes }: SceneRequest, shown: number[], blocks: Region, load: Load): Promise<VoxelArray> {
  return load(withQuery(`${classes}/shares`, { shown }), blocks);
}

async function greyCells(request: SceneRequest, blocks: Region, load: Load): Promise<Cells> {
  const entries = await shadesOf(request, blocks, load);
  const { size, shares } = padded(blocks.size, () => 255);
  const threshold = 255 * (request.level || 0.5);
  const levels = entries.map((shade, cell) => shares[cell] && clamp(128 + 1.5 * (shade - threshold), 0, 255));
  // Single voxels are noisy, where the mean of a block is not.
  return { size, shares, entries, levels: isFull(blocks) ? blurred(levels, size) : levels };
}

export async function cellsOf(request: SceneRequest, blocks: Region, load: Load): Promise<Cells> {
  if (request.shows === 'none') return greyCells(request, blocks, load);
  const phases = await sharesOf(request, request.visible, blocks, load);
  const fine = request.occupancy && isFull(blocks) ? await load(request.occupancy, blocks) : undefined;
  const peaks = request.peaks ? await load(request.peaks, blocks) : undefined;
  const entryAt = (cell: number): number => (peaks ? entryOf(peaks[2 * cell], request.range) : phases[2 * cell + 1]);
  const entries = padded(blocks.size, entryAt).shares;
  const { size, shares } = padded(blocks.size, (cell) => {
    if (!peaks) return phases[2 * cell];
    return entryAt(cell) < 255 * request.level ? 0 : Math.min(phases[2 * cell], Math.ceil(255 * peaks[2 * cell + 1]));
  });
  // Any marked voxel is a finding. Of a phase, less than a line of voxels may be noise.
  const leastShare = request.body && peaks ? 1 : shareOfLine(blocks.step);
  const levels = levelsOf(shares, size, { isStepped: isFull(blocks), leastShare });
  if (fine && !request.body) {
    padded(blocks.size, (cell) => fine[cell]).shares.forEach((share, cell) => {
      if (share > 0 && share < 255) levels[cell] = shares[cell] > 0 ? Math.max(140, share) : Math.min(115, share);
    });
  }
  return { size, shares, entries, levels };
}

/** The solid with its marked defects filled, so that only its outer skin lies before them. */
export async function bodyOf(
  request: SceneRequest,
  marked: Cells | undefined,
  blocks: Region,
  load: Load,
): Promise<Cells> {
  const phases = await sharesOf(request, request.body ?? [], blocks, load);
  const { size, shares } = padded(blocks.size, (cell) => phases[2 * cell]);
  marked?.shares.forEach((share, cell) => (shares[cell] = Math.min(255, shares[cell] + share)));
  const levels = levelsOf(shares, size, { isStepped: isFull(blocks), leastShare: shareOfLine(blocks.step) });
  return { size, shares, levels, entries: new Uint8Array(shares.length) };
}
