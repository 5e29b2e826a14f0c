// Voxels that stand for a whole scan, each with a few measures of its surroundings.
import { join } from 'node:path';
import type { Triple } from '../../common/geometry';
import { sampleMeasures, type Padding } from '../../engine/protocol/survey-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import { readVolume } from '../../engine/volume-file';
import type { GreyVolume } from '../../scans/import';
import { withScratchFolder } from '../../system/files';

/** See `GreySample` in native/image/survey/samples.h. */
export type Sample = Record<(typeof sampleMeasures)[number], number>;

/** Enough for a phase of a thousandth of the scan to show as a peak. */
const sampleCount = 60_000;
const spotCount = 200;

function readSamples(run: (output: string) => Promise<{ count: number }>): Promise<Sample[]> {
  return withScratchFolder(async (folder) => {
    const output = join(folder, 'samples.nrrd');
    const { count } = await run(output);
    const { values } = await readVolume(output);
    const [x, y, z, raw, smooth, roughness, slope, aroundLeast, aroundMedian, aroundMost, aroundMean] =
      sampleMeasures.map((_, column) => values.subarray(column * count, (column + 1) * count));
    return Array.from({ length: count }, (_, row) => ({
      x: x[row],
      y: y[row],
      z: z[row],
      raw: raw[row],
      smooth: smooth[row],
      roughness: roughness[row],
      slope: slope[row],
      aroundLeast: aroundLeast[row],
      aroundMedian: aroundMedian[row],
      aroundMost: aroundMost[row],
      aroundMean: aroundMean[row],
    }));
  });
}

export function sampleGreys(
  grey: GreyVolume,
  padding: Padding | undefined,
  { engine }: StepRuntime,
): Promise<Sample[]> {
  const request = { volume: grey.path, padding: padding?.value, count: sampleCount };
  return readSamples((output) => engine.run('grey-samples', { ...request, output }));
}

/** What is too rare to be sampled. The surroundings of a bright spot must exceed `floor`. */
export function findSpots(
  grey: GreyVolume,
  padding: Padding | undefined,
  floor: number,
  { engine }: StepRuntime,
): Promise<Sample[]> {
  const request = { volume: grey.path, padding: padding?.value, count: spotCount, floor };
  return readSamples((output) => engine.run('spots', { ...request, output }));
}

export function voxelOf({ x, y, z }: Sample): Triple {
  return [x, y, z];
}

/** Outside the circle that every projection covers, where grey values are least to be trusted. */
export function isInCorner({ x, y }: Sample, size: Triple): boolean {
  return Math.hypot((2 * x + 1) / size[0] - 1, (2 * y + 1) / size[1] - 1) > 0.95;
}

/** For each share, the value that so many of them do not exceed. Zero if there are none. */
export function quantiles(values: number[], ...shares: number[]): number[] {
  const sorted = Float64Array.from(values).sort();
  return shares.map((share) => sorted.at(Math.round(share * (sorted.length - 1))) ?? 0);
}

/** The standard deviation of a normal distribution with the same quartiles. */
export function robustDeviation(values: number[]): number {
  const [low, high] = quantiles(values, 0.25, 0.75);
  return (high - low) / 1.349;
}

/** Up to `count`, from all along the list. */
export function spreadOut<Item>(items: Item[], count: number): Item[] {
  const taken = Math.min(count, items.length);
  return Array.from({ length: taken }, (_, item) => items[Math.floor(((item + 0.5) * items.length) / taken)]);
}
