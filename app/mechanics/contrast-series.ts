// The effective property of two proportional phases as a power series (Moulinec, Suquet and Milton 2018).
import type { SeriesKind } from '../engine/protocol/estimate-jobs';

/** The series converges for any geometry while this lies between −1 and 1. */
export function seriesVariable(kind: SeriesKind, contrast: number): number {
  if (kind === 'brown') return contrast - 1;
  const level = kind === 'basic' ? contrast : Math.sqrt(contrast);
  return (level - 1) / (level + 1);
}

/** From the coefficients of a property over its reference, the paper's b, to those of the property itself, its d. */
export function absoluteCoefficients(kind: SeriesKind, relative: number[]): number[] {
  let total = 0;
  return relative.map((coefficient, order) => {
    if (kind === 'brown') return coefficient;
    return (total += coefficient + (kind === 'eyre-milton' && order > 0 ? relative[order - 1] : 0));
  });
}

export function sumSeries(coefficients: number[], variable: number): number {
  return coefficients.reduceRight((total, coefficient) => total * variable + coefficient, 0);
}

/** What the terms that were cut off may add, if their coefficients are no larger than the last few. */
export function seriesTail(coefficients: number[], variable: number): number {
  const size = Math.abs(variable);
  const largest = Math.max(...coefficients.slice(-Math.ceil(coefficients.length / 4)).map(Math.abs));
  return size < 1 ? (largest * size ** coefficients.length) / (1 - size) : Infinity;
}
