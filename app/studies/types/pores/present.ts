import type { Block, Chart, Figure, Table } from '../../../common/blocks';
import {
  formatLength,
  formatNumber,
  formatPercent,
  formatStress,
  lengthScale,
  listOf,
  plural,
} from '../../../common/format';
import { axes, axisNames } from '../../../common/geometry';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import type { Effect } from './effect';
import { gasPore } from './measure';
import type { PoresResult } from './result';
import type { ListedPore, Verdict } from './summary';

const mostRows = 8;

function verdictFigure({ limit, allowed, found, pass }: Verdict, { lengthUnit }: PoresResult): Figure {
  const show = (value: number): string =>
    limit === 'porosity' ? formatPercent(value) : formatLength(value, lengthUnit, 3);
  return {
    label: limit === 'porosity' ? 'Porosity limit' : 'Size limit',
    value: pass ? 'Pass' : 'Fail',
    passes: pass,
    note: `${show(found)} found, ${show(allowed)} allowed`,
  };
}

function listTable(
  title: string,
  pores: ListedPore[],
  result: PoresResult,
  last: [string, (pore: ListedPore) => string][],
): Table {
  const { unit, factor } = lengthScale(result.pores[0].diameter, result.lengthUnit);
  const length = (value: unknown): string => formatNumber(Number(value) * factor, 3);
  return {
    kind: 'table',
    title,
    columns: ['No.', `Diameter (${unit})`, `√area (${unit})`, ...last.map(([heading]) => heading)],
    rows: pores
      .slice(0, mostRows)
      .map((pore) => [
        String(pore.number),
        length(pore.diameter),
        length(pore.rootArea),
        ...last.map(([, cell]) => cell(pore)),
      ]),
    voxels: pores.slice(0, mostRows).map(({ voxel }) => voxel),
    closeUps: pores.slice(0, mostRows).map(({ number, diameter, rootArea }) => ({
      caption: `No. ${number}`,
      size: Math.max(diameter, Number(rootArea)),
    })),
  };
}

function effectBlocks(result: PoresResult, effect: Effect): Block[] {
  const { modulus, matrixModulus, concentration, filled, averagingLength } = effect;
  const ranked = result.pores
    .filter(({ rank }) => rank !== null)
    .sort((left, right) => Number(left.rank) - Number(right.rank));
  const change = (after: number, before: number): string =>
    `${after >= before ? '+' : '−'}${formatPercent(Math.abs(after / before - 1), 2)}`;
  const blocks: Block[] = [
    {
      kind: 'figures',
      title: `Under tension along ${result.direction}`,
      figures: [
        {
          label: "Young's modulus",
          value: formatStress(modulus),
          note: `${change(modulus, matrixModulus)} against the solid`,
        },
        {
          label: 'High stress',
          value: `${formatNumber(concentration, 3)} ×`,
          note: 'the applied; exceeded in 0.1 % of the solid',
        },
      ],
    },
  ];
  if (filled) {
    blocks.push({
      kind: 'figures',
      title: `If no. ${listOf(filled.pores.map(String), 6)} were filled`,
      figures: [
        { label: "Young's modulus", value: formatStress(filled.modulus), note: change(filled.modulus, modulus) },
        {
          label: 'High stress',
          value: `${formatNumber(filled.concentration, 3)} ×`,
          note: change(filled.concentration, concentration),
        },
      ],
    });
  }
  if (ranked.length === 0) return blocks;
  const table = listTable('Which matter most', ranked, result, [
    ['Stress factor', (pore) => formatNumber(Number(pore.concentration), 3)],
    [
      modulus < matrixModulus ? 'Share of loss' : 'Share of gain',
      (pore) => formatPercent(Number(pore.stiffnessShare), 2),
    ],
  ]);
  const note = `The stress factor is the largest principal stress on the wall, averaged over ${formatLength(averagingLength, result.lengthUnit, 3)}, over the applied stress. Neighbours shield and load each other, so filling one gains only about its share.`;
  const unranked = result.pores.filter(({ rank }) => rank === null);
  const missing = `Pores outside the box that was solved, or too small for its grid, have no rank. The largest of those is no. ${unranked.at(0)?.number}.`;
  return [...blocks, { ...table, note: unranked.length > 0 ? `${missing} ${note}` : note }];
}

function charts({ sizes, profiles, lengthUnit, count, resolution, pores }: PoresResult): Chart[] {
  const size = lengthScale(pores[0].diameter, lengthUnit);
  const place = lengthScale(Math.max(...profiles.map((layers) => layers.at(-1)?.[0] ?? 0)), lengthUnit);
  const steps = (share: (entry: (typeof sizes)[number]) => number): [number, number][] =>
    sizes.flatMap((entry, position): [number, number][] =>
      [sizes[position - 1]?.diameter ?? 0.8 * entry.diameter, entry.diameter].map((diameter) => [
        diameter * size.factor,
        100 * share(entry),
      ]),
    );
  return [
    {
      kind: 'chart',
      title: 'Size distribution',
      x: { label: `Diameter (${size.unit}); the line is the resolution limit`, logarithmic: sizes.length > 10 },
      y: { label: 'Share (%)' },
      series: [
        { name: 'By volume', points: steps(({ volumeShare }) => volumeShare), filled: true },
        { name: 'By number', points: steps((entry) => entry.count / count) },
      ],
      marks: [resolution.diameter * size.factor],
    },
    {
      kind: 'chart',
      title: 'Profiles',
      x: { label: `Position (${place.unit})` },
      y: { label: 'Share of the layer (%)' },
      series: axes.map((axis) => ({
        name: `Along ${axisNames[axis]}`,
        points: profiles[axis].map(([position, share]) => [position * place.factor, 100 * share]),
      })),
    },
  ];
}

function rules({ phase, region, connectivity, masked, resolution, lengthUnit, mapWindow }: PoresResult): Table {
  return {
    kind: 'table',
    title: 'How it was measured',
    rows: [
      ['Phase', phase],
      ...(region === undefined
        ? []
        : [['Region', `${region}. Of a pore that its edge cuts, only the part inside counts.`]]),
      [
        'Connectivity',
        connectivity === 'corners'
          ? 'Voxels that share a face, an edge or a corner are joined.'
          : 'Voxels that share a face are joined.',
      ],
      ['Open', `Reaches ${masked ? 'the air around the specimen, or ' : ''}a face of the scan.`],
      [
        'Resolution limit',
        `${formatLength(resolution.diameter, lengthUnit, 3)}. Smaller ones are mostly missed, or are noise: ${resolution.count} here, with ${formatPercent(resolution.volumeShare, 2)} of the volume.`,
      ],
      [
        'Shape',
        `Round, as gas pores are, with a sphericity of ${gasPore.sphericity} or more and a short axis of at least ${gasPore.aspect} of the long one. The shape suggests a cause, and does not prove it: round ones that touch are not round together.`,
      ],
      ['Local map', `Averaged over ${formatLength(mapWindow, lengthUnit, 3)}.`],
    ],
  };
}

export function presentPores(result: PoresResult): Block[] {
  const { count, porosity, arePores, verdicts, pores, effect, scale, errorBudget, region, resolution, lengthUnit } =
    result;
  const noun = arePores ? 'pore' : 'particle';
  const blocks: Block[] = [
    {
      kind: 'figures',
      figures: [
        {
          label: `${arePores ? 'Porosity' : 'Volume fraction'}${region === undefined ? '' : ` in ${region}`}`,
          value: formatPercent(porosity.total),
          note: [plural(count, noun), rangeNote(errorBudget, 'porosity', formatPercent)].filter(Boolean).join(', '),
        },
        { label: 'Open', value: formatPercent(porosity.open) },
        { label: 'Closed', value: formatPercent(porosity.closed) },
        {
          label: 'Smallest detectable',
          value: formatLength(resolution.diameter, lengthUnit, 2),
          note: 'as the diameter of a ball',
        },
      ],
    },
  ];
  if (verdicts.length > 0)
    blocks.push({ kind: 'figures', figures: verdicts.map((verdict) => verdictFigure(verdict, result)) });
  const [verdict, ...budget] = budgetBlocks(errorBudget);
  if (count === 0) return [...blocks, ...budget, rules(result)];
  const worst = pores.find(({ rank }) => rank === 1);
  return [
    ...blocks,
    verdict,
    ...(effect ? effectBlocks(result, effect) : []),
    {
      kind: 'field',
      title: scale.label,
      quantity: effect ? 'concentration' : 'diameter',
      scale,
      through: (worst ?? pores[0]).voxel,
      filled: porosity.total,
      note: `The slice passes through the ${worst ? 'highest ranked' : 'largest'} ${noun}.`,
    },
    listTable('The largest', pores, result, [
      ['Sphericity', (pore) => Number(pore.sphericity).toFixed(2)],
      ['Shape', (pore) => `${String(pore.shape)}, ${String(pore.open)}`],
    ]),
    ...charts(result),
    ...budget,
    rules(result),
  ];
}
