import { plural } from '../../../common/format';
import { rangeOf, type Digest } from '../../core/digest';
import { percentileNames } from '../../shared/particles/distribution';
import type { ParticlesResult } from './result';

export const particlesDigest: Digest<ParticlesResult> = {
  measures: ({ lengthUnit: unit, errorBudget, byVolume, count, shape, pores, ...byNumber }) => [
    ...percentileNames.map((name) => ({
      ...{ title: 'Diameter by number', part: name.toUpperCase(), unit },
      ...{ value: byNumber[name], range: rangeOf(errorBudget, name) },
    })),
    ...percentileNames.map((name) => ({
      title: 'Diameter by volume',
      part: name.toUpperCase(),
      unit,
      value: byVolume[name],
    })),
    { title: 'Count', unit: '', value: count, range: rangeOf(errorBudget, 'count') },
    { title: 'Sphericity', unit: '', value: shape.sphericity },
    ...(pores ? [{ title: 'Median throat', unit, value: pores.throats.d50 }] : []),
  ],
  method: ({ phase, sensitivity, corrections, pores }) =>
    [
      `The phase ${phase} was split by a watershed on its distance map, with a sensitivity of ${sensitivity}${corrections > 0 ? ` and ${plural(corrections, 'correction')} by the user` : ''}.`,
      'Sizes are equal-volume diameters of whole particles, each weighted by the inverse of its chance to lie whole within the scan.',
      pores &&
        "Mercury intrusion was simulated with balls that enter from outside, and turned into pressures by Washburn's equation.",
    ]
      .filter(Boolean)
      .join(' '),
};
