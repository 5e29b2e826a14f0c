import type { Block, Figure, Table } from '../../../common/blocks';
import { formatDuration, formatNumber, formatPercent, plural } from '../../../common/format';
import { curveOfSteps } from '../load/curve';
import { curveDetails, curves, figures, inPercent } from '../load/present';
import type { FastResult } from './result';

const verdictWords = { fits: 'Fits', doubtful: 'Outside its range', unusable: 'Cannot run' };

function checkBlock({ check, steps, runSeconds }: FastResult): Block {
  if (!check) {
    return {
      kind: 'text',
      text: 'This curve is an estimate. Its error for this scan has not been measured.',
      offer: { label: 'Check against the full field', inputs: { check: true } },
    };
  }
  const extent = check.steps.length < steps.length ? `the first ${check.steps.length} of` : 'all';
  const pace = check.seconds / check.steps.length / (runSeconds / steps.length);
  return {
    kind: 'text',
    text:
      `Over ${extent} ${plural(steps.length, 'step')}, the ${check.quantity} differs from the full field by at most ` +
      `${formatPercent(check.error, 2)} of its largest value. The full field took ${formatDuration(check.seconds)}` +
      (pace > 1.5
        ? `, which is ${formatNumber(pace, 2)} times as long for each step.`
        : ', so the model saves little here.'),
  };
}

function suitabilityTable({ suitability }: FastResult): Table {
  return {
    kind: 'table',
    title: 'Fast models for this scan',
    rows: suitability.map(({ title, verdict, reasons }) => [title, `${verdictWords[verdict]}. ${reasons.join(' ')}`]),
    detail: true,
  };
}

/** `own` holds what only this model shows: figures, blocks after the curve, and rows on how it was made. */
export function presentFast(
  result: FastResult,
  own: { figures?: Figure[]; blocks?: Block[]; rows: string[][]; note: string },
): Block[] {
  const { check, gauge } = result;
  const [curve, ...histories] = curves(result);
  if (check) {
    const exact = { name: 'Full field', points: inPercent(curveOfSteps(gauge, check.steps)) };
    curve.series = [{ ...curve.series[0], name: 'Fast model' }, exact];
  }
  const error = check && { label: 'Error', value: formatPercent(check.error, 2), note: 'against the full field' };
  return [
    { kind: 'figures', figures: [...figures(result), ...(own.figures ?? []), ...(error ? [error] : [])] },
    curve,
    checkBlock(result),
    ...histories,
    ...(own.blocks ?? []),
    ...curveDetails(result),
    { kind: 'table', title: 'How far to trust it', rows: own.rows, note: own.note },
    suitabilityTable(result),
  ];
}
