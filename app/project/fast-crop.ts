// Fourier transforms are slow on a side with a large prime factor, which the loss of a few voxels takes away.
import { formatNumber, formatPercent, formatSize } from '../common/format';
import { axes, perAxis, product, sum, type Box, type Triple } from '../common/geometry';
import type { Cost } from '../studies/core/study';
import { compareLengths } from './pace';
import type { Pipeline } from './pipeline';

export interface FastCrop extends Box {
  /** The time of an iteration on the whole grid over that on the crop. */
  timesFaster: number;
  advice: string;
}

/** Of an iteration on a grid that transforms quickly. */
const transformShare = 0.3;
/** A smaller solve is over before the advice could be read. */
const leastCells = 80 ** 3;

/** The work of a transform grows with the sum of the prime factors. */
function isFast(length: number): boolean {
  return length === 1 || [2, 3, 5, 7, 11, 13].some((prime) => length % prime === 0 && isFast(length / prime));
}

/** A crop ends on an even length, which has the cheapest factor. Short sides stay whole. */
export function fastLength(length: number): number {
  if (length < 32 || isFast(length)) return length;
  let shorter = length - (length % 2);
  while (!isFast(shorter)) shorter -= 2;
  return shorter;
}

/** Nothing for a generated cell, which would no longer be periodic, or with a mask, which chooses its own box. */
export async function findFastCrop({ cells }: Cost, pipeline: Pipeline): Promise<FastCrop | undefined> {
  const fast = perAxis((axis) => fastLength(cells[axis]));
  const { scan, specimen, segment } = pipeline.recipe;
  const isFixed = scan.path === undefined || specimen !== 'none' || ('path' in segment && segment.path !== undefined);
  if (isFixed || product(cells) < leastCells || product(fast) === product(cells)) return undefined;
  const whole: Triple = (await pipeline.spec()).size;
  const size = perAxis((axis) => Math.min(whole[axis], fast[axis] * Math.ceil(whole[axis] / cells[axis])));
  const slowness: number[] = [];
  for (const axis of axes) slowness.push(await compareLengths(cells[axis], fast[axis], pipeline.runtime.signal));
  const timesFaster = ((1 + transformShare * (sum(slowness) / 3 - 1)) * product(cells)) / product(fast);
  if (timesFaster < 1.15) return undefined;
  return {
    from: perAxis((axis) => (whole[axis] - size[axis]) >> 1),
    size,
    timesFaster,
    advice:
      `This size transforms slowly. A crop to ${formatSize(size)} voxels loses ${formatPercent(1 - product(size) / product(whole), 2)} of the scan, ` +
      `and solves about ${formatNumber(timesFaster, 2)} times as fast. Do not crop a periodic unit cell.`,
  };
}
