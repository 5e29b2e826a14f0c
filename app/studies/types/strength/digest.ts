import { formatSize } from '../../../common/format';
import { conditionsOf, type Digest } from '../../core/digest';
import type { StrengthResult } from './result';

export const strengthDigest: Digest<StrengthResult> = {
  measures: ({ stress, factor }) => [
    { title: 'Limit stress', unit: 'MPa', value: Math.max(...stress.map(Math.abs)) },
    { title: 'Load factor', unit: '', value: factor },
  ],
  method: ({ cells, boundary, operator }) =>
    `The limit load of the perfectly plastic phases was found by FFT-based limit analysis (Bignonnet, Hassen and Dormieux 2016), with the ${operator} Green operator, on ${formatSize(cells)} cells with ${conditionsOf(boundary)}.`,
};
