import { formatNumber, formatSize, listOf } from '../../../common/format';
import { conditionsOf, type Digest } from '../../core/digest';
import { schemes, solvers } from '../../shared/linear/methods';
import { nameOf } from './present';
import type { CompareResult } from './result';

export const comparisonDigest: Digest<CompareResult> = {
  measures: ({ methods }) =>
    methods.map((method) => ({
      title: 'Iterations',
      part: nameOf(method),
      unit: '',
      value: method.status === 'converged' ? method.history.length : null,
    })),
  method({ methods, cells, boundary, tolerance }) {
    const run = methods.filter(({ status }) => status !== 'refused');
    const named = (describe: (method: (typeof run)[number]) => string): string =>
      listOf([...new Set(run.map(describe))]);
    return (
      `One load case was solved on ${formatSize(cells)} cells with ${conditionsOf(boundary)}, to a relative residual of ${formatNumber(tolerance)}. ` +
      `It used ${named(({ scheme }) => schemes[scheme].description)}, with ${named(({ solver }) => solvers[solver].description)}.`
    );
  },
};
