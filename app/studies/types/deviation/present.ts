import { verdictBlocks, type Block } from '../../../common/blocks';
import { formatLength, formatNumber, formatPercent, formatPosition, lengthScale } from '../../../common/format';
import type { Digest } from '../../core/digest';
import { fitRows } from '../../shared/design/align';
import { deviationChart } from '../../shared/design/spread';
import type { DeviationResult } from './result';

/** What is far below the `uncertainty` gets no smaller unit, and no more digits. */
function signedLength(length: number, uncertainty: number): string {
  const { unit, factor } = lengthScale(Math.max(Math.abs(length), uncertainty), 'mm');
  return `${length < 0 ? '−' : '+'}${formatNumber(Number((factor * Math.abs(length)).toFixed(unit === 'mm' ? 2 : 1)), 3)} ${unit}`;
}

export function presentDeviation(result: DeviationResult): Block[] {
  const { mean, low, high, least, most, tolerance, within, uncertainty, region, fitOn, scale } = result;
  const signed = (length: number): string => signedLength(length, uncertainty);
  const error = formatLength(uncertainty, 'mm', 2);
  const met =
    tolerance === null
      ? []
      : [
          {
            label: `Within ±${formatLength(tolerance)}`,
            value: formatPercent(within ?? NaN, 4),
            note: 'of the surface',
          },
        ];
  return [
    {
      kind: 'figures',
      figures: [
        {
          label: `Mean deviation${region === undefined ? '' : ` in ${region}`}`,
          value: signed(mean),
          note: `± ${error}; 90 % from ${signed(low)} to ${signed(high)}`,
        },
        ...met,
        {
          label: 'Highest',
          value: signed(most.deviation),
          note: `mean of a patch at ${formatPosition(most.position)}`,
          detail: true,
        },
        {
          label: 'Lowest',
          value: signed(least.deviation),
          note: `mean of a patch at ${formatPosition(least.position)}`,
          detail: true,
        },
      ],
    },
    ...verdictBlocks(result.verdicts),
    {
      kind: 'field',
      title: scale.label,
      quantity: 'deviation',
      scale,
      through: (most.deviation > -least.deviation ? most : least).voxel,
      filled: 0,
      note: 'Positive is more solid than was designed. The slice passes through the largest deviation.',
    },
    deviationChart(result, tolerance === null ? [0] : [-tolerance, tolerance]),
    {
      kind: 'table',
      title: 'How it was measured',
      rows: [
        ...fitRows(result.design, result.fit),
        [
          'Datum',
          fitOn === undefined
            ? 'None: the best fit of the whole surface.'
            : `The surface in ${fitOn} was laid on the design.`,
        ],
        [
          'Surface',
          `The outer one, without the walls of pores${result.withoutPlates ? ' and without the end plates' : ''}. A smooth face is placed to ${error}. The scan rounds sharp edges by up to a voxel, which reads as deviation. The highest and the lowest are means over small patches.`,
        ],
      ],
    },
  ];
}

export const deviationDigest: Digest<DeviationResult> = {
  measures: ({ mean, uncertainty, rootMeanSquare, within, least, most }) => [
    { title: 'Mean deviation', unit: 'mm', value: mean, range: [mean - uncertainty, mean + uncertainty] },
    { title: 'Root mean square deviation', unit: 'mm', value: rootMeanSquare },
    { title: 'Within the tolerance', unit: '%', value: within === null ? null : 100 * within },
    { title: 'Lowest deviation', unit: 'mm', value: least.deviation },
    { title: 'Highest deviation', unit: 'mm', value: most.deviation },
  ],
  method: ({ fitOn }) =>
    `The outer surface was placed between the voxels, and the design was fitted to ${fitOn === undefined ? 'all of it' : 'its datum faces'} as a rigid body. ` +
    'Deviations are the signed distances of that surface from the design, weighted by area.',
};
