import { axes, axisNames } from '../../../common/geometry';
import { rangeOf, type Digest } from '../../core/digest';
import type { FibresResult } from './result';

export const fibresDigest: Digest<FibresResult> = {
  measures: ({ meanLength, diameter, curvature, tensor, lengthUnit: unit, errorBudget }) => [
    {
      title: 'Mean fibre length',
      unit,
      value: meanLength,
      range: meanLength === null ? undefined : rangeOf(errorBudget, 'meanLength'),
    },
    { title: 'Fibre diameter', unit, value: diameter, range: rangeOf(errorBudget, 'diameter') },
    { title: 'Fibre curvature', unit: unit === 'mm' ? '1/mm' : '1/voxel', value: curvature },
    ...axes.map((axis) => ({
      title: 'Fibre orientation',
      part: axisNames[axis].repeat(2),
      unit: '',
      value: tensor[axis][axis],
    })),
  ],
  method: ({ phase }) =>
    `The fibres of ${phase} were traced by fitting a cylinder along each. Their lengths were estimated by maximum likelihood from the whole fibres and from those that the scan cuts. Their directions were averaged by length into an orientation tensor (Advani and Tucker 1987).`,
};
