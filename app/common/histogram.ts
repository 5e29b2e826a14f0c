// Histograms and their thresholds. A threshold is the upper edge of a bin: values above it belong to the next class.
import { sum } from './geometry';

export interface Histogram {
  /** Bin i holds the values above the edge before it, up to and with `firstEdge + i * binWidth`. */
  firstEdge: number;
  binWidth: number;
  counts: number[];
}

export function edgeOf({ firstEdge, binWidth }: Histogram, bin: number): number {
  return firstEdge + bin * binWidth;
}

/** Joins neighbouring bins until there are at most `most`. */
export function coarsen(histogram: Histogram, most: number): Histogram {
  const joined = Math.ceil(histogram.counts.length / most);
  const counts = Array<number>(Math.ceil(histogram.counts.length / joined)).fill(0);
  histogram.counts.forEach((count, bin) => (counts[Math.floor(bin / joined)] += count));
  return { firstEdge: edgeOf(histogram, joined - 1), binWidth: histogram.binWidth * joined, counts };
}

/** The value that this share of the voxels does not exceed. */
export function quantile(histogram: Histogram, share: number): number {
  let remaining = share * sum(histogram.counts);
  const bin = histogram.counts.findIndex((count) => count > 0 && (remaining -= count) <= 0);
  return edgeOf(histogram, bin < 0 ? histogram.counts.length - 1 : bin);
}

/** The share of the voxels in each class of the rising thresholds. */
export function fractionsBetween(histogram: Histogram, thresholds: number[]): number[] {
  const totals = [0, ...thresholds.map(() => 0)];
  histogram.counts.forEach(
    (count, bin) => (totals[thresholds.filter((value) => edgeOf(histogram, bin) > value).length] += count),
  );
  const voxels = sum(totals);
  return totals.map((total) => total / voxels);
}

/** The edges of the bins that hold voxels. In a scan of whole numbers, those are its values. */
export function filledEdges(histogram: Histogram): number[] {
  return histogram.counts.flatMap((count, bin) => (count > 0 ? [edgeOf(histogram, bin)] : []));
}

export function distinctValues({ counts }: Histogram): number {
  return counts.filter((count) => count > 0).length;
}

/**
 * The thresholds with the largest variance between the classes (Otsu 1979), found for any number of classes by dynamic
 * programming. Fewer come back if the histogram has fewer filled bins than classes.
 */
export function otsuThresholds(whole: Histogram, wanted = 2): number[] {
  // The search is quadratic in the bins for more than two classes.
  const histogram = wanted > 2 ? coarsen(whole, 2048) : whole;
  const filled = histogram.counts.flatMap((count, bin) => (count > 0 ? [bin] : []));
  const [weights, moments] = [[0], [0]];
  filled.forEach((bin, position) => {
    weights.push(weights[position] + histogram.counts[bin]);
    moments.push(moments[position] + histogram.counts[bin] * bin);
  });
  const merit = (first: number, end: number): number =>
    (moments[end] - moments[first]) ** 2 / (weights[end] - weights[first]);
  const classes = Math.min(wanted, filled.length);
  let best = weights.map((_, end) => ({ merit: end > 0 ? merit(0, end) : 0, cuts: [] as number[] }));
  for (let cuts = 1; cuts < classes; cuts++) {
    const before = best;
    best = before.map((unchanged, end) => {
      if (end <= cuts || (cuts === classes - 1 && end < filled.length)) return unchanged;
      let [chosen, most] = [cuts, -Infinity];
      for (let cut = cuts; cut < end; cut++) {
        const total = before[cut].merit + merit(cut, end);
        if (total > most) [chosen, most] = [cut, total];
      }
      return { merit: most, cuts: [...before[chosen].cuts, chosen] };
    });
  }
  return best[filled.length].cuts.map((cut) => edgeOf(histogram, filled[cut - 1]));
}

/** Without the heaps at either end that clipping or padding leave, which are no phase. */
function unclipped(histogram: Histogram): Histogram {
  if (distinctValues(histogram) <= 16) return histogram;
  const total = sum(histogram.counts);
  const isHeap = (count: number, beside: number[]): boolean =>
    count > Math.max(...beside) * (count < 0.1 * total ? 2 : 1000);
  const counts = [...histogram.counts];
  if (isHeap(counts[0], counts.slice(1, 4))) counts[0] = counts[1];
  if (counts[counts.length - 1] < 0.1 * total && isHeap(counts[counts.length - 1], counts.slice(-4, -1)))
    counts[counts.length - 1] = 0;
  return { ...histogram, counts };
}

/** About 128 bins over all but the rarest values, smoothed, for finding peaks. */
function smoothed(whole: Histogram): Histogram {
  const [first, last] = [0.0002, 0.9998].map((share) =>
    Math.round((quantile(whole, share) - whole.firstEdge) / whole.binWidth),
  );
  const histogram = coarsen(
    { ...whole, firstEdge: edgeOf(whole, first), counts: whole.counts.slice(first, last + 1) },
    128,
  );
  const { counts } = histogram;
  const weights = counts.length > 32 ? [1, 2, 3, 4, 3, 2, 1] : [1];
  const at = (bin: number): number => counts[bin - (weights.length >> 1)] ?? 0;
  return {
    ...histogram,
    counts: counts.map((_, bin) => weights.reduce((total, weight, step) => total + weight * at(bin + step), 0)),
  };
}

/** The grey values of the peaks that a clear valley parts from every higher one, rising. */
export function findPeaks(whole: Histogram): number[] {
  const histogram = smoothed(unclipped(whole));
  const { counts } = histogram;
  const tallest = Math.max(...counts);
  const standsOut = (peak: number, step: number): boolean => {
    for (let bin = peak + step; bin >= 0 && bin < counts.length && counts[bin] > 0.7 * counts[peak]; bin += step) {
      if (counts[bin] > counts[peak] || (counts[bin] === counts[peak] && step < 0)) return false;
    }
    return true;
  };
  return counts.flatMap((count, bin) => {
    if (count < 0.004 * tallest || !standsOut(bin, -1) || !standsOut(bin, 1)) return [];
    // The top of a parabola through the peak and its neighbours.
    const [before, after] = [counts[bin - 1] ?? count, counts[bin + 1] ?? count];
    const shift = counts.length > 32 ? (after - before) / (2 * (2 * count - before - after) || 1) : 0;
    return [edgeOf(histogram, bin + shift) - (histogram.binWidth - whole.binWidth) / 2];
  });
}

/** The typical grey value of each phase: its peak, or the level of its Otsu class. */
export function phaseLevels(histogram: Histogram, classes: number): number[] {
  const peaks = findPeaks(histogram);
  if (peaks.length === classes) return peaks;
  return levelsBetween(histogram, otsuThresholds(histogram, classes));
}

/** For each class of the rising thresholds, its peak, or where it has none of its own, its median. */
export function levelsBetween(histogram: Histogram, thresholds: number[]): number[] {
  const peaks = findPeaks(histogram);
  return [-Infinity, ...thresholds].map((low, position) => {
    const within = (value: number): boolean => value > low && value <= (thresholds.at(position) ?? Infinity);
    const own = peaks.filter(within);
    return own.length === 1
      ? own[0]
      : quantile(
          { ...histogram, counts: histogram.counts.map((count, bin) => (within(edgeOf(histogram, bin)) ? count : 0)) },
          0.5,
        );
  });
}

/** Halfway between the levels of neighbouring phases, on the edges of bins. */
export function iso50Thresholds(histogram: Histogram, classes: number): number[] {
  const levels = phaseLevels(histogram, classes);
  return levels
    .slice(1)
    .map((level, position) =>
      edgeOf(histogram, Math.floor(((level + levels[position]) / 2 - histogram.firstEdge) / histogram.binWidth)),
    );
}

/** Parts the darkest phase, which is air, from all the rest. */
export function airThreshold(histogram: Histogram): number {
  const classes = Math.min(4, Math.max(2, findPeaks(histogram).length));
  return otsuThresholds(unclipped(histogram), classes).at(0) ?? histogram.firstEdge;
}
