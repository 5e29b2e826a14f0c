import { axisNames } from '../../../common/geometry';
import type { Digest } from '../../core/digest';
import { linearMethod } from '../../shared/linear/method';
import type { ExpansionResult } from './result';

export const expansionDigest: Digest<ExpansionResult> = {
  measures: ({ expansion, stiffness, residual }) => [
    ...axisNames.map((part, axis) => ({
      title: 'Expansion',
      part,
      unit: 'ppm/K',
      value: stiffness[axis][axis] > 0 ? 1e6 * expansion[axis] : null,
    })),
    { title: 'High residual stress', unit: 'MPa', value: residual?.vonMises.nearPeak ?? null },
  ],
  method: (result) => linearMethod('The thermal expansion', result),
};
