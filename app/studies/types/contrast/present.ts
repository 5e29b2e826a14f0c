import type { Block, Chart, Figure } from '../../../common/blocks';
import { formatNumber, formatPercent, formatSize, formatStress, stressUnit } from '../../../common/format';
import { schemes } from '../../shared/linear/methods';
import type { ContrastResult } from './result';

const propertyTitles = { stiffness: "Young's modulus", conductivity: 'Conductivity' };

export function formatProperty(property: ContrastResult['property'], value: number): string {
  return property === 'stiffness' ? formatStress(value) : `${formatNumber(value)} W/(m·K)`;
}

function figuresOf({ property, phase, matrix, direction, given, explained, matrixProperty }: ContrastResult): Figure[] {
  const figures: Figure[] = [];
  const title = propertyTitles[property];
  if (explained) {
    figures.push(
      {
        label: `${title} of ${phase}`,
        value: formatProperty(property, explained.phaseProperty),
        note: `explains the measured ${formatProperty(property, explained.measured)}`,
      },
      {
        label: 'Sensitivity',
        value: `${formatNumber(explained.sensitivity, 2)} %`,
        note: 'its change for 1 % in the measurement',
      },
    );
  }
  if (given)
    figures.push({
      label: 'As given',
      value: formatProperty(property, given.value),
      note: `along ${direction}, at a contrast of ${formatNumber(given.contrast, 3)}`,
    });
  return explained
    ? figures
    : [
        ...figures,
        { label: `${title} of ${matrix}`, value: formatProperty(property, matrixProperty), note: 'held fixed' },
      ];
}

export function presentContrast(result: ContrastResult): Block[] {
  const { property, phase, matrix, direction, curve, given, explained, coefficients } = result;
  const elastic = property === 'stiffness';
  const { unit, factor } = elastic ? stressUnit(result.matrixProperty) : { unit: 'W/(m·K)', factor: 1 };
  const quantity = propertyTitles[result.property];
  const x = { label: `Contrast: ${phase} over ${matrix}`, logarithmic: true };
  const pointsOf = (points: typeof curve): [number, number][] =>
    points.map(({ contrast, value }) => [contrast, factor * value]);
  const series: Chart['series'] = [{ name: 'Series', points: pointsOf(curve) }];
  if (given) series.push({ name: 'As given', points: pointsOf([given]) });
  if (explained) series.push({ name: 'Measured', points: pointsOf([explained]), result: true });
  const ends = [curve[0], curve[curve.length - 1]];
  return [
    { kind: 'figures', figures: figuresOf(result) },
    {
      kind: 'chart',
      title: `${quantity} along ${direction} against the contrast`,
      x,
      y: { label: `${quantity} (${unit})`, tight: true },
      series,
    },
    {
      kind: 'table',
      title: 'How it was solved',
      rows: [
        [
          'Series',
          `${coefficients.length - 1} terms (Moulinec, Suquet and Milton 2018), with ${schemes[result.scheme].description}`,
        ],
        [
          'Range',
          `contrasts from ${ends.map(({ contrast }) => formatNumber(contrast, 2)).join(' to ')}, within about ${formatPercent(Math.max(...ends.map(({ error }) => error)), 1)}`,
        ],
        ['Grid', `${formatSize(result.cells)} cells, with opposite faces joined`],
      ],
    },
    {
      kind: 'chart',
      title: 'Error of the series',
      x,
      y: { label: 'Relative error, estimated', logarithmic: true },
      series: [{ name: 'Error', points: curve.map(({ contrast, error }) => [contrast, Math.max(error, 1e-12)]) }],
      detail: true,
    },
  ];
}
