// The distribution of lengths that makes the pieces in a window most likely. It takes no shape for granted, and learns from
// cut fibres too: one that ends once in the window is at least as long as its piece.
import { axes, product, sum, type Triple } from '../../../common/geometry';
import { seededRandom } from '../../../scans/simulated/simulate';

export interface Piece {
  length: number;
  /** How many of its two ends are the fibre's own. */
  ends: number;
  /** A unit vector. */
  direction: Triple;
}

export interface Lengths {
  /** By number. */
  classes: { value: number; weight: number }[];
  mean: number;
  /** The half-width of the mean's 95 % interval, over the mean. */
  error: number;
}

/** From one class of lengths to the next. They reach this many times the longest piece. */
const [classRatio, reach] = [1.02, 20];
const [rounds, resamples] = [400, 30];

/** The volume in which a fibre of each length must start to leave a piece of at least `shortest` in the window. */
function exposures(lengths: number[], pieces: Piece[], sides: Triple, shortest: number): number[] {
  let [volume, shadow] = [0, 0];
  for (const { direction } of pieces) {
    const room = axes.map((axis) => Math.max(0.05 * sides[axis], sides[axis] - shortest * Math.abs(direction[axis])));
    volume += product(room);
    shadow += sum(axes.map((axis) => (product(room) * Math.abs(direction[axis])) / room[axis]));
  }
  return lengths.map((length) => volume + (length - shortest) * shadow);
}

/**
 * Expectation maximisation for the number of fibres in each class. `seen` counts the pieces in each class that have no, one
 * and two ends. Their chances go with the mean excess of the lengths over theirs, the share that is longer, and the share of
 * their class.
 */
function likeliestCounts(seen: number[][], lengths: number[], exposure: number[]): number[] {
  const counts = exposure.map((own) => 1 / own);
  const [longer, excess] = [lengths.map(() => 0), lengths.map(() => 0)];
  for (let round = 0; round < rounds; round++) {
    for (let at = lengths.length - 1, [number, total] = [0, 0]; at >= 0; at--) {
      excess[at] = total - number * lengths[at];
      longer[at] = number += counts[at];
      total += counts[at] * lengths[at];
    }
    for (let at = 0, [ofCut, ofThrough, moment] = [0, 0, 0]; at < lengths.length; at++) {
      ofCut += seen[1][at] && seen[1][at] / longer[at];
      counts[at] = (seen[2][at] + counts[at] * (ofCut + lengths[at] * ofThrough - moment)) / exposure[at];
      const through = seen[0][at] && seen[0][at] / excess[at];
      [ofThrough, moment] = [ofThrough + through, moment + through * lengths[at]];
    }
  }
  return counts;
}

/** Pieces under `shortest` are left out, since some of them are missed. Without `sides`, no fibre can be cut. */
export function estimateLengths(all: Piece[], shortest: number, sides?: Triple): Lengths | undefined {
  const pieces = all.filter(({ length }) => length >= shortest);
  if (pieces.length === 0) return undefined;
  const classOf = (length: number): number => Math.round(Math.log(length / shortest) / Math.log(classRatio));
  const longest = pieces.reduce((most, { length }) => Math.max(most, length), 0);
  const lengths = Array.from({ length: classOf(reach * longest) }, (_, at) => shortest * classRatio ** at);
  const exposure = sides ? exposures(lengths, pieces, sides, shortest) : lengths.map(() => 1);
  const fit = (sample: Piece[]): Omit<Lengths, 'error'> => {
    const seen = [0, 1, 2].map(() => lengths.map(() => 0));
    for (const { length, ends } of sample) seen[ends][classOf(length)]++;
    const counts = likeliestCounts(seen, lengths, exposure);
    const total = sum(counts);
    const classes = lengths.map((value, at) => ({ value, weight: counts[at] / total }));
    return { classes, mean: sum(classes.map(({ value, weight }) => value * weight)) };
  };
  const [found, random] = [fit(pieces), seededRandom(1)];
  const others = Array.from({ length: resamples }, () =>
    fit(pieces.map(() => pieces[Math.floor(random() * pieces.length)])),
  );
  const variance = sum(others.map(({ mean }) => Math.log(mean / found.mean) ** 2)) / resamples;
  return { ...found, error: 2 * Math.sqrt(variance) };
}
