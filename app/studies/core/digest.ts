// A result in brief, for those who compare specimens or write a paper.
import type { ErrorBudget } from './error-budget';

/** A key number, unrounded and in a unit that is the same for every specimen. */
export interface Measure {
  title: string;
  /** Tells apart those of one title, such as the three directions of a modulus. */
  part?: string;
  unit: string;
  /** Null where this specimen has none. */
  value: number | null;
  range?: [low: number, high: number];
}

export interface Digest<Result> {
  /** Those with the title of the first are the ones that a comparison shows and plots. */
  measures(result: Result): Measure[];
  /** Sentences for the methods section of a paper. They cite as `common/bibliography.ts` names its works. */
  method(result: Result): string;
}

export function rangeOf(budget: ErrorBudget | null, name: string, factor = 1): Measure['range'] {
  const range = budget?.ranges.find((candidate) => candidate.name === name);
  return range && [factor * range.low, factor * range.high];
}

export function nameOfMeasure({ title, part, unit }: Measure): string {
  return [title, part, unit && `(${unit})`].filter(Boolean).join(' ');
}

/** As in "solved with …". */
export function conditionsOf(boundary: string): string {
  if (boundary === 'periodic') return 'periodic boundary conditions';
  return boundary === 'mirror' ? 'mirrored boundary conditions' : 'loaded ends and free sides';
}
