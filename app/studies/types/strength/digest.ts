import { formatSize } from '../../../common/format';
import { conditionsOf, rangeOf, type Digest } from '../../core/digest';
import type { StrengthResult } from './result';

export const strengthDigest: Digest<StrengthResult> = {
  measures: ({ stress, factor, errorBudget }) => [
    {
      title: 'Limit stress',
      unit: 'MPa',
      value: Math.max(...stress.map(Math.abs)),
      range: rangeOf(errorBudget, 'factor', Math.max(...stress.map(Math.abs)) / factor),
    },
    { title: 'Load factor', unit: '', value: factor, range: rangeOf(errorBudget, 'factor') },
  ],
  method: ({ cells, boundary, operator }) =>
    `The limit load of the perfectly plastic phases was found by FFT-based limit analysis (Bignonnet, Hassen and Dormieux 2016), with the ${operator} Green operator, on ${formatSize(cells)} cells with ${conditionsOf(boundary)}.`,
};
