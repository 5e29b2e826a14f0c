// The error budget of a porosity. It needs no solve.
import { sum } from '../../common/geometry';
import { fractionsBetween } from '../../common/histogram';
import { around, combine, reachOf, sampleNotEstimated, samplePart, type ErrorBudget } from '../budget/budget';
import { noThreshold, thresholdPart } from '../budget/threshold';
import type { BudgetInputs } from '../linear/inputs';
import type { SegmentedImage } from '../study';
import type { PoreSummary } from './summary';

const slabCount = 8;

/** The porosities of slabs across the longest side. */
function slabPorosities({ profiles }: PoreSummary): number[][] {
  const layers = profiles.reduce((longest, profile) => (profile.length > longest.length ? profile : longest));
  const count = Math.min(slabCount, Math.floor(layers.length / 4));
  return Array.from({ length: count }, (_, slab) => {
    const own = layers.slice(
      Math.floor((slab * layers.length) / count),
      Math.floor(((slab + 1) * layers.length) / count),
    );
    return [sum(own.map(([, porosity]) => porosity)) / own.length];
  });
}

/** `wanted` holds the positions of the measured phases. */
export async function budgetOfPorosity(
  summary: PoreSummary,
  wanted: number[],
  { errorBudget, wantedPrecision }: BudgetInputs,
  image: SegmentedImage,
): Promise<ErrorBudget | null> {
  if (errorBudget === false) return null;
  const { total } = summary.porosity;
  const range = await image.thresholdRange();
  const shareAt = (thresholds: number[]): number =>
    range ? sum(fractionsBetween(range.histogram, thresholds).filter((_, phase) => wanted.includes(phase))) : 0;
  // A phase between two thresholds is largest when they move apart.
  const grown = (outward: boolean): number[] =>
    range?.used.map((_, below) => (wanted.includes(below) === outward ? range.high : range.low)[below]) ?? [];
  const ratios = [true, false].map((outward) => 1 + (shareAt(grown(outward)) - shareAt(range?.used ?? [])) / total);
  const parts = {
    resolution: {
      reaches: [around(summary.resolution.volumeShare)],
      method: 'The volume of the pieces below the resolution limit, which may be noise, or a part of more.',
      advice: 'Filter the scan, or scan with finer voxels.',
    },
    threshold: range ? thresholdPart(range, [reachOf(ratios)]) : noThreshold,
    sample:
      errorBudget === 'full'
        ? samplePart(slabPorosities(summary), 'slabs', image.size, wantedPrecision)
        : sampleNotEstimated,
  };
  return combine([{ name: 'porosity', value: total }], parts, 'artefacts of the scan, and pores finer than a voxel');
}
