// What the traced fibres say of their material.
import { formatPercent } from '../../../common/format';
import { normalise, perAxis, product, sum, type Triple } from '../../../common/geometry';
import { principalDirections, squareMatrix } from '../../../mechanics/tensors';
import type { ErrorBudget, Reach } from '../../core/error-budget';
import type { SegmentedImage } from '../../core/study';
import { around, combine } from '../../shared/budget/budget';
import { Distribution } from '../../shared/particles/distribution';
import { sizeByThreshold } from '../../shared/particles/threshold';
import { estimateLengths, type Lengths } from './lengths';
import type { FibresResult } from './result';
import { medianByLength, type Traced } from './trace';

export type FibreStatistics = Omit<
  FibresResult,
  'phase' | 'lengthUnit' | 'fraction' | 'traced' | 'errorBudget' | 'picture'
>;

/** Below this many true ends for each fibre, they may all be breaks in the tracing of endless fibres. */
const leastEndsOfFibre = 0.3;

/** A masked specimen counts as a box of its volume, with the proportions of its inner one. */
function windowOf({ innerBox, spacing, phases }: SegmentedImage, margin: number): Triple {
  const scale = Math.cbrt(sum(phases.map(({ voxels }) => voxels)) / product(innerBox.size));
  return perAxis((axis) => scale * innerBox.size[axis] * spacing[axis] - 2 * margin);
}

function lengthsOf({ fibres, margin }: Traced, diameter: number, image: SegmentedImage): Lengths | undefined {
  const isCut = fibres.some(({ cutEnds }) => cutEnds > 0);
  const pieces = fibres
    .map(({ inner, length, chord }) => ({ ...(isCut ? inner : { length, ends: 2 }), direction: normalise(chord) }))
    .filter(({ length, direction }) => length > 0 && Number.isFinite(direction[0]));
  if (sum(pieces.map(({ ends }) => ends)) <= leastEndsOfFibre * pieces.length) return undefined;
  return estimateLengths(pieces, 2 * diameter, isCut ? windowOf(image, margin) : undefined);
}

/** `error` is that of the mean length, by chance. */
export function statisticsOf(traced: Traced, image: SegmentedImage): FibreStatistics & { error: number } {
  const { fibres } = traced;
  const [count, total] = [fibres.length, sum(fibres.map(({ length }) => length))];
  const diameter = medianByLength(fibres, 'diameter') ?? 0;
  const found = diameter > 0 ? lengthsOf(traced, diameter, image) : undefined;
  const lengths = new Distribution(found?.classes.filter(({ weight }) => weight > 1e-4) ?? []);
  // The fibres come longest first. Beyond that length the scan tells how many there are, but not how long.
  const isSeen = (length: number | null): boolean => (length ?? Infinity) <= 1.03 * fibres[0].length;
  const ifSeen = (share: number): number | null => (isSeen(lengths.at(share)) ? lengths.at(share) : null);
  const entryOf = (row: number, column: number): number => (row === column ? row : 6 - row - column);
  const tensor = squareMatrix(
    3,
    (row, column) => sum(fibres.map((own) => own.length * own.tensor[entryOf(row, column)])) / total,
  );
  return {
    ...{
      count,
      whole: fibres.filter(({ cutEnds }) => cutEnds === 0).length,
      diameter,
      tensor,
      principal: principalDirections(tensor),
    },
    ...{ meanLength: found?.mean ?? null, meanLengthSeen: total / count, error: found?.error ?? 0 },
    lengths: {
      d10: ifSeen(0.1),
      d50: ifSeen(0.5),
      d90: ifSeen(0.9),
      curve: lengths.curve().filter(([length]) => isSeen(length)),
    },
    unclearEnds: sum(fibres.map(({ blockedEnds }) => blockedEnds)) / sum(fibres.map(({ cutEnds }) => 2 - cutEnds)) || 0,
    curvature: medianByLength(fibres, 'curvature'),
  };
}

export async function budgetOfFibres(
  { meanLength, diameter, unclearEnds, fraction, traced }: FibreStatistics & Pick<FibresResult, 'fraction' | 'traced'>,
  error: number,
  wanted: number[],
  image: SegmentedImage,
): Promise<ErrorBudget> {
  const voxel = Math.max(...image.spacing);
  // An end lies on another fibre about as often as fibres fill the volume, and may then be missed. An unclear one may be false.
  const reach: Reach = [-fraction / 2, 1 / Math.max(0.1, traced - unclearEnds) - 1];
  return combine(
    [
      { name: 'meanLength', value: meanLength ?? 0 },
      { name: 'diameter', value: diameter },
    ],
    {
      resolution: {
        reaches: [around(voxel / (meanLength ?? Infinity)), around(voxel / 2 / diameter)],
        method: 'One voxel of a length, and half of one of a diameter.',
        advice: 'Scan at a finer voxel size.',
      },
      splitting: {
        reaches: [reach, around(0)],
        method: `A trace may jump or break where fibres touch. ${formatPercent(unclearEnds, 2)} of the ends lie at such a place, and ${formatPercent(1 - traced, 2)} of the phase was not traced.`,
        advice: 'Scan at a finer voxel size, so that touching fibres stay apart.',
      },
      threshold: await sizeByThreshold(image, wanted, [0, 1 / 2]),
      sample: {
        reaches: [around(error), around(0)],
        method: 'How well these fibres stand for their material, at 95 % confidence.',
        advice: 'Scan a larger volume.',
      },
    },
    'fibres shorter than two diameters, and two that lie end to end with no gap',
  );
}
