import { formatPercent } from '../../../common/format';
import { axisNames } from '../../../common/geometry';
import type { Digest } from '../../core/digest';
import { linearMethod } from '../../shared/linear/method';
import type { LatticeResult } from './result';

export const latticeDigest: Digest<LatticeResult> = {
  measures: ({ struts, deviation, mechanics, powder }) => [
    ...(['missing', 'broken', 'thin'] as const).flatMap((part) =>
      struts ? [{ title: 'Struts', part, unit: '', value: struts[part] }] : [],
    ),
    { title: 'Mean deviation', unit: 'mm', value: deviation.mean },
    { title: 'Mean diameter', unit: 'mm', value: struts?.meanDiameter ?? null },
    { title: 'Loose particles', unit: '', value: powder.count },
    ...axisNames.map((part, axis) => ({
      title: 'Modulus as built',
      part,
      unit: 'MPa',
      value: mechanics?.built.engineering.young[axis] ?? null,
    })),
  ],
  method: ({ struts, thinBelow, mechanics }) =>
    [
      'The design was placed rigidly in the scan, and the signed distance between their surfaces was mapped.',
      struts &&
        `A strut counts as broken where no solid joins its nodes, and as thin where it falls below ${formatPercent(thinBelow)} of its designed diameter.`,
      mechanics && linearMethod('The stiffness, as designed and as built,', mechanics.built),
    ]
      .filter(Boolean)
      .join(' '),
};
