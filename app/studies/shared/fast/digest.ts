// What the digests of the fast models share.
import { formatPercent, plural } from '../../../common/format';
import type { Measure } from '../../core/digest';
import { curveMeasures } from '../load/digest';
import type { FastResult } from './result';

export function fastMeasures(result: FastResult): Measure[] {
  const error = result.check ? 100 * result.check.error : null;
  return [...curveMeasures(result), { title: 'Error against the full field', unit: '%', value: error }];
}

/** The sentence on how far the estimate can be trusted. */
export function describeCheck({ check }: FastResult): string {
  return check
    ? `Over ${plural(check.steps.length, 'step')}, its ${check.quantity} differed from a full-field solution by at most ${formatPercent(check.error, 2)} of the largest value.`
    : 'This estimate was not checked against a full-field solution.';
}
