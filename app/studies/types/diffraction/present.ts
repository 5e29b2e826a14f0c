import type { Block, Chart } from '../../../common/blocks';
import { formatNumber } from '../../../common/format';
import { sidesAt } from './profile';
import type { DiffractionResult } from './result';

const intensityAxis = { label: 'Share of the intensity', logarithmic: true };

/** A logarithmic axis has no place for the rounding errors of an empty bin. */
function visible(points: [number, number][]): [number, number][] {
  return points.filter(([, intensity]) => intensity > 1e-14);
}

function tailChart({ profile: { offset, intensity, unfolded }, tail }: DiffractionResult): Chart[] {
  if (!tail) return [];
  const width = offset[1] - offset[0];
  const side = (valueAt: (distance: number) => number): [number, number][] =>
    visible(Array.from({ length: (intensity.length >> 1) - 1 }, (_, bin) => [(bin + 1) * width, valueAt(bin + 1)]));
  const series = [
    { name: 'Mean of both sides', points: side((distance) => sidesAt(intensity, distance)) },
    ...(unfolded ? [{ name: 'Less the next periods', points: side((distance) => sidesAt(unfolded, distance)) }] : []),
    {
      name: 'Slope −3',
      points: side((distance) => sidesAt(intensity, tail.from) * (tail.from / distance) ** 3),
      dashed: true,
    },
  ];
  return [
    {
      kind: 'chart',
      title: 'Tails',
      x: { label: 'Distance from the peak (1/nm)', logarithmic: true },
      y: intensityAxis,
      series,
    },
  ];
}

export function presentDiffraction(result: DiffractionResult): Block[] {
  const { reflection, crystal, vector, centre, breadth, tail, profile, contrasts, picture } = result;
  const perNanometre = (value: number): string => `${formatNumber(value, 3)} /nm`;
  const length = Math.hypot(...vector);
  const strain = Number((-centre / length).toFixed(12)) + 0;
  return [
    {
      kind: 'figures',
      figures: [
        { label: 'Reflection', value: `(${reflection.join(' ')})`, note: `of ${crystal}, at ${perNanometre(length)}` },
        {
          label: 'Integral breadth',
          value: perNanometre(breadth),
          note: `one bin is ${perNanometre((profile.offset.at(1) ?? 0) - profile.offset[0])}`,
        },
        { label: 'Lattice strain', value: formatNumber(strain, 3), note: 'from the centre of the profile' },
        ...(tail
          ? [
              {
                label: 'Slope of the tails',
                value: tail.slope.toFixed(2),
                note: `over bins ${tail.from} to ${tail.to}`,
              },
            ]
          : []),
      ],
    },
    {
      ...{ kind: 'field', title: 'Peak in reciprocal space', quantity: 'peak', filled: 1, ...picture },
      note: `The reflection lies in the middle. What is over ${picture.scale.range[1]} decades below the top is blank.`,
    },
    {
      ...{ kind: 'chart', title: 'Line profile', x: { label: 'Offset from the reflection (1/nm)' }, y: intensityAxis },
      series: [
        {
          name: 'Summed across G',
          points: visible(profile.offset.map((offset, bin) => [offset, profile.intensity[bin]])),
        },
      ],
    },
    ...tailChart(result),
    ...(contrasts.length > 0
      ? [
          {
            kind: 'text',
            text: `G·b of the loops: ${contrasts.map((value) => formatNumber(value)).join(', ')}. A loop with 0 is nearly invisible.`,
          } as const,
        ]
      : []),
  ];
}
