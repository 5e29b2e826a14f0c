// An error budget: what each cause could do to a result, and the one range that they make together.
import { formatPercent, formatSize } from '../../../common/format';
import { perAxis, sum, type Triple } from '../../../common/geometry';
import { causes, type Cause, type Reach, type Range, type ErrorBudget } from '../../core/error-budget';

export interface Part {
  /** One for each measure. Null if this cause was not estimated. */
  reaches: Reach[] | null;
  /** For each measure that is zero, which no share can move: what it could be instead. */
  fromZero?: number[];
  /** How it was estimated, or why not. */
  method: string;
  /** What would reduce it. */
  advice?: string;
}

export function around(error: number): Reach {
  return [-error, error];
}

/** `change` is a logarithm. */
export function aroundChange(change: number): Reach {
  return around(Math.min(1, Math.expm1(Math.abs(change))));
}

/** From the result to the farthest of these ratios to it, on either side. */
export function reachOf(ratios: number[]): Reach {
  const known = ratios.filter(Number.isFinite);
  return [Math.min(1, ...known) - 1, Math.max(1, ...known) - 1];
}

/** Student's factor for 95 % confidence, by the number of values. */
export function studentFactor(count: number): number {
  return [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36].at(count - 2) ?? 2.3;
}

/** The half-width of the 95 % interval of a mean, over that mean. */
function errorOfMean(values: number[]): number {
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return mean > 0 ? (studentFactor(values.length) * Math.sqrt(variance / values.length)) / mean : 0;
}

export const unsolved: Part = { reaches: null, method: 'Not estimated, since the trial solves gave no result.' };

export const sampleNotEstimated: Part = { reaches: null, method: 'Not estimated. The range is for this scan alone.' };

/** `parts` holds the measures of each part of the scan. The variance of a mean falls as its volume grows. */
export function samplePart(parts: number[][], noun: string, size: Triple, wanted: number): Part {
  if (parts.length < 2) return { reaches: null, method: 'The scan is too small to be split.' };
  const errors = parts[0].map((_, measure) => errorOfMean(parts.map((part) => part[measure])));
  const sides = size.filter((side) => side > 1).length;
  const growth = (Math.max(...errors) / wanted) ** (2 / sides);
  const needed = perAxis((axis) => (size[axis] > 1 ? Math.ceil(size[axis] * growth) : 1));
  const verdict = growth > 1 ? `needs about ${formatSize(needed)} voxels` : 'is reached by a scan of this size';
  return {
    reaches: errors.map(around),
    method: `The scatter of ${parts.length} ${noun}, at 95 % confidence. A precision of ${formatPercent(wanted)} ${verdict}.`,
    advice: `Scan a larger volume, or average over ${Math.max(2, Math.ceil(growth ** sides))} scans like this one.`,
  };
}

/** The causes are independent, so their squares add, on each side. */
export function combine(
  measures: Pick<Range, 'name' | 'value'>[],
  parts: Partial<Record<Cause, Part>>,
  leftOut: string,
): ErrorBudget {
  const listed = causes.flatMap((cause) => (parts[cause] ? [{ cause, ...parts[cause] }] : []));
  const ranges = measures.map(({ name, value }, measure) => {
    const total = (side: 0 | 1): number => Math.hypot(...listed.map(({ reaches }) => reaches?.[measure][side] ?? 0));
    return {
      name,
      value,
      low: value * Math.max(0, 1 - total(0)),
      high: Math.max(value * (1 + total(1)), ...listed.map(({ fromZero }) => fromZero?.[measure] ?? 0)),
    };
  });
  const summaries = listed.map(({ cause, reaches, fromZero, method, advice = '' }) => {
    if (fromZero?.some(Boolean)) return { cause, reach: null, method, advice, width: Infinity };
    const ends = reaches?.filter((_, measure) => measures[measure].value > 0).flat();
    const reach = ends ? reachOf(ends.map((end) => 1 + end)) : null;
    return { cause, reach, method, advice, width: reach ? reach[1] - reach[0] : 0 };
  });
  const largest = summaries.reduce((most, part) => (part.width > most.width ? part : most));
  return {
    ranges,
    parts: summaries.map(({ cause, reach, method }) => ({ cause, reach, method })),
    largest: largest.width > 0 ? largest.cause : null,
    advice: largest.advice,
    leftOut,
    full: parts.sample !== sampleNotEstimated,
  };
}
