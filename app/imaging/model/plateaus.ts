// The grey values at which a scan is flat. Edges pass through every grey between two phases, and in the histogram of all
// voxels they can heap up into peaks of their own. In that of the flat voxels they cannot (Kindlmann and Durkin 1998).
import { sum } from '../../common/geometry';
import { quantiles, robustDeviation, type Sample } from './samples';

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
    among
      ? robustDeviation(among.map((sample) => value(sample) - sample.aroundMean))
      : robustDeviation(own.map(value));
  return {
    grey,
    share: own.length / flatCount,
    noise: deviation(({ raw }) => raw),
    spread: robustDeviation(own.map(({ smooth }) => smooth)),
    smoothNoise: deviation(({ smooth }) => smooth),
  };
}

/** There must be a sample. */
export function findPlateaus(samples: Sample[]): Flatness {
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
  const hills = joinHills(hillsOf(heights), heights, counts, noiseBins);
  const plateaus = hills.map(({ first, end, peak }, position) => {
    const own = flat.filter((sample) => binOf(sample) >= first && binOf(sample) < end);
    const steps = hills.flatMap((other, at) => (at === position ? [] : Math.abs(other.peak - peak) * width));
    return describePlateau(own, flat.length, samples, Math.max(4 * calm, Math.min(high - low, ...steps) / 4));
  });
  return { plateaus, limit };
}
