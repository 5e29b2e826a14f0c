import type { Block } from '../../../common/blocks';
import { formatNumber } from '../../../common/format';
import type { Cause, ErrorBudget, Reach } from '../../core/error-budget';

const causeNames: Record<Cause, string> = {
  solver: 'Solver',
  boxels: 'Boxels',
  resolution: 'Voxel size',
  splitting: 'Splitting',
  threshold: 'Threshold',
  unseen: 'Unseen pores',
  mask: 'Mask',
  boundary: 'Boundary',
  sample: 'Sample size',
};

function describeReach(reach: Reach | null): string {
  if (!reach) return '–';
  const [down, up] = reach.map((end) => (Math.abs(end) < 5e-5 ? '0' : formatNumber(100 * Math.abs(end), 2)));
  if (down === up) return up === '0' ? '0 %' : `±${up} %`;
  return `${down === '0' ? '' : '−'}${down} to ${up === '0' ? '' : '+'}${up} %`;
}

/** The note under a figure. Results stored without a budget have none. */
export function rangeNote(
  budget: ErrorBudget | null | undefined,
  name: string,
  show: (value: number) => string,
): string | undefined {
  const range = budget?.ranges.find((candidate) => candidate.name === name);
  if (!range || range.high === 0) return undefined;
  const [low, high] = [show(range.low), show(range.high)];
  // Two ends that round alike would claim that the number is exact.
  if (low === high)
    return range.low < range.high
      ? `range within ${formatNumber((100 * (range.high - range.low)) / range.high, 1)} %`
      : undefined;
  const unit = / \S+$/.exec(high)?.[0];
  return `range ${unit && low.endsWith(unit) ? low.slice(0, -unit.length) : low} to ${high}`;
}

export function budgetBlocks(budget: ErrorBudget | null): Block[] {
  if (!budget) {
    const offer = { label: 'Estimate the errors', inputs: { errorBudget: true } };
    return [{ kind: 'text', text: 'There is no error budget, so this result has no range.', offer }];
  }
  const { parts, largest, advice, leftOut, full } = budget;
  const text = largest
    ? `The largest error: ${causeNames[largest].toLowerCase()}. ${advice}`
    : `The causes that could be estimated give no range. It leaves out ${leftOut}.`;
  return [
    { kind: 'text', text, offer: full ? undefined : { label: 'Add the sample size', inputs: { errorBudget: 'full' } } },
    {
      kind: 'table',
      title: 'Error budget',
      columns: ['Cause', 'Share of the value', 'How it was estimated'],
      rows: parts.map(({ cause, reach, method }) => [
        causeNames[cause],
        describeReach(reach).replaceAll(' ', '\u00a0'),
        method,
      ]),
      note: `Each is a share of the value itself: ±10 % of 2 is 1.8 to 2.2.${budget.ranges.length > 1 ? ' The table shows the widest among the results.' : ''} The range leaves out ${leftOut}.`,
    },
  ];
}
