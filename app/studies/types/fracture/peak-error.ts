// What the steps of a run, and the cells in which a metal tears, do to its peak. Both are read off the curve.
import { sum } from '../../../common/geometry';
import type { Part } from '../../shared/budget/budget';
import type { FractureInputs } from './inputs';
import { peakOf, type Reading } from './reading';

/** What halving the damage step, or the tolerance, does to the peak of a porous solid. */
const usualShare = 0.02;

/** The travel and the load, from rest up to the peak. */
function risingPoints(reading: Reading): number[][] {
  return [[0, 0], ...reading.points.slice(0, peakOf(reading) + 1)];
}

/** A metal's damage lags one step behind its load, so the true peak may lie as low as the step before. */
export function stepsPart(reading: Reading, model: FractureInputs['model']): Part {
  const [before, peak] = risingPoints(reading)
    .slice(-2)
    .map(([, load]) => Math.abs(load));
  const lag = model === 'ductile' ? 1 - before / peak : 0;
  return {
    reaches: [[-Math.max(usualShare, lag), usualShare]],
    method:
      lag > usualShare
        ? 'The rise of the load in the step that reached the peak, since damage follows one step behind.'
        : 'The usual effect of the damage step and the tolerance.',
    advice: 'Halve the damage step.',
  };
}

/** Cells of twice the edge halve the work at which a metal tears. The logarithm of the load there, over the peak. */
export function tearingChange(reading: Reading): number {
  const points = risingPoints(reading);
  const works = points
    .slice(1)
    .map(([travel, load], step) => ((travel - points[step][0]) * (load + points[step][1])) / 2);
  const peak = points[points.length - 1][1];
  let remaining = sum(works) / 2;
  for (const [step, work] of works.entries()) {
    // The curve is straight within a step, so the square of the load rises in proportion to the work.
    const [from, to] = [points[step][1] ** 2, points[step + 1][1] ** 2];
    if (work > 0 && remaining <= work) return Math.log((from + ((to - from) * remaining) / work) / peak ** 2) / 2;
    remaining -= work;
  }
  return 0;
}
