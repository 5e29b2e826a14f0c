import type { Block, Chart, Figure, Table } from '../../../common/blocks';
import { formatLength, formatNumber, formatPercent, lengthScale, type LengthUnit } from '../../../common/format';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import { percentileNames, type Percentiles } from '../../shared/particles/distribution';
import type { Curve, ParticlesResult, PoreNetwork } from './result';

function cumulativeChart(title: string, curves: Record<string, Curve>, lengthUnit: LengthUnit): Chart[] {
  const drawn = Object.entries(curves).filter(([, curve]) => curve.length > 0);
  if (drawn.length === 0) return [];
  const { unit, factor } = lengthScale(Math.max(...drawn.map(([, curve]) => curve[curve.length - 1][0])), lengthUnit);
  const series = drawn.map(([name, curve]) => ({
    name,
    points: curve.map(([diameter, share]): [number, number] => [diameter * factor, 100 * share]),
  }));
  return [
    { kind: 'chart', title, x: { label: `Diameter (${unit})` }, y: { label: 'Share that is smaller (%)' }, series },
  ];
}

function percentileTable({ lengthUnit, byVolume, pores, ...byNumber }: ParticlesResult): Table {
  const rows: [string, Percentiles][] = [
    ['By number', byNumber],
    ['By volume', byVolume],
  ];
  if (pores) rows.push(['Bodies', pores.bodies], ['Throats', pores.throats]);
  const { unit, factor } = lengthScale(Math.max(...rows.map(([, { d90 }]) => d90 ?? 0)), lengthUnit);
  return {
    kind: 'table',
    title: `Diameters (${unit})`,
    columns: ['', 'D10', 'D50', 'D90'],
    rows: rows.map(([title, own]) => [
      title,
      ...percentileNames.map((name) => formatNumber((own[name] ?? NaN) * factor, 3)),
    ]),
    note: `A diameter is that of the ball with the same volume. Those that the scan cuts are left out, and the whole ones are weighted to make up for it.${pores ? ' A body is the largest ball within a whole pore, and a throat the largest that passes between two.' : ''}`,
  };
}

function networkBlocks({ bodies, throats, intrusion }: PoreNetwork, lengthUnit: LengthUnit): Block[] {
  const { steps, medianDiameter, contactAngle } = intrusion;
  const { unit, factor } = lengthScale(steps[0].diameter, lengthUnit);
  const y = { label: 'Share of the pores that is filled (%)' };
  const chart = (title: string, label: string, placeOf: (step: (typeof steps)[number]) => number): Chart => ({
    ...{ kind: 'chart', title, x: { label, logarithmic: true }, y },
    series: [{ name: 'Mercury', points: steps.map((step) => [placeOf(step), 100 * step.filled]) }],
  });
  const reached = `Mercury reaches ${formatPercent(steps[steps.length - 1].filled)} of the pores from outside`;
  return [
    ...cumulativeChart('Bodies and throats', { Bodies: bodies.curve, Throats: throats.curve }, lengthUnit),
    chart('Mercury intrusion', `Throat diameter (${unit})`, ({ diameter }) => diameter * factor),
    ...(lengthUnit === 'mm'
      ? [
          {
            ...chart('Mercury intrusion by pressure', 'Pressure (MPa)', ({ pressure }) => pressure ?? NaN),
            detail: true,
          },
        ]
      : []),
    {
      kind: 'text',
      text: `${reached}${medianDiameter === null ? '' : `, and half of that through throats of over ${formatLength(medianDiameter, lengthUnit, 3)}`}. It enters the whole specimen from all sides, with a contact angle of ${formatNumber(contactAngle)}°. A small scan has more surface for its volume than a real sample, so it fills earlier.`,
    },
  ];
}

export function presentParticles(result: ParticlesResult): Block[] {
  const { count, whole, lengthUnit, errorBudget, shape, pores, phase, region, curves, picture } = result;
  const length = (value: number): string => formatLength(value, lengthUnit, 3);
  // A count keeps all its digits, which a figure with a range would not.
  const countRange = rangeNote(errorBudget, 'count', (end) => String(Math.round(end)))?.replace(
    /^range (?=\d)/,
    'from ',
  );
  const shapes: [string, number | null, string][] = [
    ['Sphericity', shape.sphericity, 'median; a ball has 1'],
    ['Aspect ratio', shape.aspect, 'median of thickness over length'],
    ['Neighbours', shape.neighbours, 'median'],
  ];
  const figures: Figure[] = [
    {
      label: pores ? 'Pores or cells' : 'Particles',
      value: String(count),
      note: [`${phase}${region === undefined ? '' : ` in ${region}`}`, `${whole} whole`, countRange]
        .filter(Boolean)
        .join(', '),
    },
    ...percentileNames.map((name) => ({
      label: name.toUpperCase(),
      value: result[name] === null ? '–' : length(result[name]),
      note: ['by number', rangeNote(errorBudget, name, length)].filter(Boolean).join(', '),
    })),
    ...(pores?.intrusion.medianDiameter
      ? [{ label: 'Median throat', value: length(pores.intrusion.medianDiameter), note: 'by mercury intrusion' }]
      : []),
    ...shapes.flatMap(([label, value, note]) =>
      value === null ? [] : { label, value: formatNumber(value, 2), note, detail: true },
    ),
  ];
  const [verdict, ...budget] = budgetBlocks(errorBudget);
  return [
    { kind: 'figures', figures },
    verdict,
    {
      kind: 'field',
      title: 'Diameters',
      quantity: 'diameter',
      ...picture,
      note: 'Each has the colour of its diameter.',
    },
    percentileTable(result),
    ...cumulativeChart('Size distribution', { 'By number': curves.byNumber, 'By volume': curves.byVolume }, lengthUnit),
    ...(pores ? networkBlocks(pores, lengthUnit) : []),
    ...budget,
  ];
}
