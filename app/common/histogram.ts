// Histograms and their thresholds. A threshold is the upper edge of a bin: values above it belong to the next class.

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
  let remaining = share * histogram.counts.reduce((total, count) => total + count, 0);
  const bin = histogram.counts.findIndex((count) => count > 0 && (remaining -= count) <= 0);
  return edgeOf(histogram, bin < 0 ? histogram.counts.length - 1 : bin);
}

/** The share of the voxels in each class of the rising thresholds. */
export function fractionsBetween(histogram: Histogram, thresholds: number[]): number[] {
  const totals = [0, ...thresholds.map(() => 0)];
  histogram.counts.forEach(
    (count, bin) => (totals[thresholds.filter((value) => edgeOf(histogram, bin) > value).length] += count),
  );
  const voxels = totals.reduce((all, total) => all + total);
  return totals.map((total) => total / voxels);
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
