// The grey values at which a scan is flat. Edges pass through every grey between two phases, and in the histogram of all
// voxels they can heap up into peaks of their own. In that of the flat voxels they cannot.
import { sum, type Triple } from '../../common/geometry';
import { isInCorner, quantiles, robustDeviation, type Sample } from './samples';

export interface Plateau {
  grey: number;
  /** Of the flat voxels. */
  share: number;
  /** Standard deviations: of single voxels, and of their means over 3³. */
  noise: number;
  smoothNoise: number;
  /** The standard deviation of those means across the scan. */
  spread: number;
}

export interface Flatness {
  plateaus: Plateau[];
  /** The most roughness that counts as flat. */
  limit: number;
}

const bins = 160;
/** Fewer samples than this are chance. */
const leastSamples = 15;

interface Hill {
  /** Its bins. */
  first: number;
  end: number;
  peak: number;
}

function smoothed(counts: number[], sigma: number): number[] {
  const reach = Math.ceil(3 * sigma);
  const weights = Array.from({ length: 2 * reach + 1 }, (_, step) => Math.exp(-0.5 * ((step - reach) / sigma) ** 2));
  return counts.map((_, bin) => sum(weights.map((weight, step) => weight * (counts[bin + step - reach] ?? 0))));
}

function hillsOf(heights: number[]): Hill[] {
  const hills: Hill[] = [{ first: 0, end: 1, peak: 0 }];
  for (let bin = 1; bin < heights.length; bin++) {
    const last = hills[hills.length - 1];
    if (heights[bin] > heights[bin - 1] && bin - 1 > last.peak) hills.push({ first: bin, end: bin + 1, peak: bin });
    else Object.assign(last, { end: bin + 1, peak: heights[bin] > heights[last.peak] ? bin : last.peak });
  }
  return hills;
}

/** Joins neighbouring hills, the least distinct first, until each stands for a phase. */
function joinHills(hills: Hill[], heights: number[], counts: number[], noiseBins: number): Hill[] {
  const samplesIn = ({ first, end }: Hill): number => sum(counts.slice(first, end));
  for (;;) {
    const solid = hills.filter((hill) => samplesIn(hill) >= leastSamples);
    const darkest = (solid.at(0) ?? hills[0]).peak;
    const distinctness = hills.slice(1).map((upper, below) => {
      const lower = hills[below];
      const valley = heights[upper.first - 1] / Math.min(heights[lower.peak], heights[upper.peak]);
      const step = upper.peak - lower.peak;
      if (Math.min(samplesIn(lower), samplesIn(upper)) < leastSamples) return step / bins - 2;
      // Cupping spreads a solid by a share of its own contrast, and streaks spread the air by one of the whole.
      const contrast = (lower.peak === darkest ? solid[solid.length - 1].peak : upper.peak) - darkest;
      return Math.min(0.4 / valley, step / (4 * noiseBins), step / contrast / (valley < 0.03 ? 0.14 : 0.22));
    });
    const least = distinctness.indexOf(Math.min(...distinctness));
    if (least < 0 || distinctness[least] >= 1) return hills;
    const [lower, upper] = hills.slice(least);
    const peak = heights[lower.peak] >= heights[upper.peak] ? lower.peak : upper.peak;
    hills.splice(least, 2, { first: lower.first, end: upper.end, peak });
  }
}

function describePlateau(own: Sample[], flatCount: number, all: Sample[], reach: number): Plateau {
  const [grey] = quantiles(
    own.map(({ smooth }) => smooth),
    0.5,
  );
  // Choosing voxels by their own roughness would hide some of their noise, so their surroundings choose them.
  const inner = all.filter(({ aroundLeast, aroundMost }) => aroundLeast > grey - reach && aroundMost < grey + reach);
  const among = inner.length >= 100 ? inner : undefined;
  const deviation = (value: (sample: Sample) => number): number =>
    among ? robustDeviation(among.map((sample) => value(sample) - sample.aroundMean)) : robustDeviation(own.map(value));
  return {
    grey,
    share: own.length / flatCount,
    noise: deviation(({ raw }) => raw),
    spread: robustDeviation(own.map(({ smooth }) => smooth)),
    smoothNoise: deviation(({ smooth }) => smooth),
  };
}

/** A little of the air is darker than the rest, in the corners of the slices. */
function isShadedAir(own: Sample[], next: Sample[], size: Triple): boolean {
  const inCorners = (samples: Sample[]): number => samples.filter((sample) => isInCorner(sample, size)).length;
  return inCorners(own) > 0.8 * own.length && inCorners(next) > 2 * inCorners(own);
}

/** The middles of many pores of one size share a grey value too, but it reaches no further than they do. */
function isHeapOfBlurred(own: Sample[], flatCount: number, limit: number): boolean {
  const wide = own.filter(({ smooth, aroundMedian }) => Math.abs(smooth - aroundMedian) < limit);
  return own.length < 0.1 * flatCount && wide.length < 0.7 * own.length;
}

/** There must be a sample. */
export function findPlateaus(samples: Sample[], size: Triple): Flatness {
  const [low, high] = quantiles(
    samples.map(({ smooth }) => smooth),
    0.0002,
    0.9998,
  );
  const [calm] = quantiles(
    samples.flatMap(({ roughness }) => (roughness > 0 ? roughness : [])),
    0.1,
  );
  // Among fine grains little is flat, and the calmest tenth has more than noise in it.
  const [quartile] = quantiles(
    samples.map(({ roughness }) => roughness),
    0.25,
  );
  const limit = Math.max(Math.min(2.2 * calm, Math.max(quartile, 0.12 * (high - low))), 0.03 * (high - low));
  const width = (high - low) / (bins - 1) || 1;
  const binOf = ({ smooth }: Sample): number => Math.round((smooth - low) / width);
  const flat = samples.filter((sample) => sample.roughness <= limit && binOf(sample) >= 0 && binOf(sample) < bins);
  const counts = Array<number>(bins).fill(0);
  for (const sample of flat) counts[binOf(sample)]++;
  const noiseBins = Math.min(calm, limit / 2.2) / width;
  const heights = smoothed(counts, Math.max(1.5, noiseBins / 2));
  const samplesOf = ({ first, end }: Hill): Sample[] =>
    flat.filter((sample) => binOf(sample) >= first && binOf(sample) < end);
  const hills = joinHills(hillsOf(heights), heights, counts, noiseBins).filter((hill, position, all) => {
    const own = samplesOf(hill);
    if (position === all.length - 1) return true;
    if (position === 0) return all.length < 3 || !isShadedAir(own, samplesOf(all[1]), size);
    return !isHeapOfBlurred(own, flat.length, limit);
  });
  const plateaus = hills.map((hill, position) => {
    const [own, { peak }] = [samplesOf(hill), hill];
    const steps = hills.flatMap((other, at) => (at === position ? [] : Math.abs(other.peak - peak) * width));
    return describePlateau(own, flat.length, samples, Math.max(4 * calm, Math.min(high - low, ...steps) / 4));
  });
  return { plateaus, limit };
}

/**
 * The grey value of a wall between two levels that is too thin for a plateau, as a tube often is. Many voxels on its
 * ridge or shoulder share that value and have little slope. Small pores and necks have little slope too, but every value.
 */
export function findThinWall(samples: Sample[], dark: number, bright: number): number | undefined {
  const steps = 20;
  const slopes = Array.from({ length: steps + 1 }, (): number[] => []);
  for (const { smooth, slope } of samples) slopes[Math.round((steps * (smooth - dark)) / (bright - dark))]?.push(slope);
  // Along an edge, the voxels in a range of greys are as many as their slope is small.
  const gentle = slopes.map((own) => (own.length > 0.004 * samples.length ? quantiles(own, 0.3)[0] : NaN));
  const dips = gentle.map((slope, step) => {
    const sides = [gentle.slice(2, step), gentle.slice(step + 1, -2)].map((side) =>
      Math.max(...side.filter(Number.isFinite)),
    );
    return step < 4 || step > 15 || !(slope >= 0) ? 0 : Math.min(...sides) / slope;
  });
  const deepest = dips.indexOf(Math.max(...dips));
  return dips[deepest] > 1.25 ? dark + ((bright - dark) * deepest) / steps : undefined;
}
