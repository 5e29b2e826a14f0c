import { axisNames } from '../../../common/geometry';
import { rangeOf, type Digest } from '../../core/digest';
import { linearMethod } from '../../shared/linear/method';
import type { ConductivityResult } from './result';

const unit = 'W/(m·K)';

export const conductivityDigest: Digest<ConductivityResult> = {
  measures: (result) =>
    'conductivity' in result
      ? axisNames.map((part, axis) => ({
          title: 'Conductivity',
          part,
          unit,
          value: result.conductivity[axis][axis],
          range: rangeOf(result.errorBudget, `conductivity ${part}`),
        }))
      : [
          {
            title: 'Apparent conductivity',
            unit,
            value: result.apparentConductivity,
            range: rangeOf(result.errorBudget, 'apparentConductivity'),
          },
          { title: 'Tortuosity', unit: '', value: result.tortuosity },
        ],
  method: (result) => linearMethod('The conductivity', result, result.errorBudget),
};
