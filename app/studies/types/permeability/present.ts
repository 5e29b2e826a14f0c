import type { Block, Figure, Table } from '../../../common/blocks';
import {
  formatLength,
  formatNumber,
  formatPercent,
  formatPosition,
  formatSize,
  type LengthUnit,
} from '../../../common/format';
import { axisNames } from '../../../common/geometry';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import { matrixTable } from '../../shared/linear/present';
import type { DirectionalFlow, PermeabilityResult } from './result';
import { inDarcy } from './units';

/** One unit for all the values of a result. */
function unitFor(flows: DirectionalFlow[], lengthUnit: LengthUnit): { unit: string; factor: number } {
  if (lengthUnit !== 'mm') return { unit: 'voxels²', factor: 1 };
  const largest = Math.max(...flows.map(({ darcy }) => darcy ?? 0));
  return largest > 0 && largest < 1
    ? { unit: 'millidarcy', factor: inDarcy(1e3) }
    : { unit: 'darcy', factor: inDarcy(1) };
}

function flowTable({ flows, lengthUnit, porosity, boundary, voxels }: PermeabilityResult): Table {
  const { unit, factor } = unitFor(flows, lengthUnit);
  const row = (title: string, cell: (flow: DirectionalFlow) => string): string[] => [title, ...flows.map(cell)];
  const sides = { periodic: 'a periodic boundary', mirror: 'a mirror boundary', specimen: 'sealed sides' }[boundary];
  return {
    kind: 'table',
    title: 'The flow',
    columns: ['', ...flows.map(({ axis }) => `Along ${axis}`)],
    rows: [
      row(`Permeability (${unit})`, ({ permeability }) => formatNumber(factor * permeability, 3)),
      row(`Kozeny–Carman estimate (${unit})`, ({ kozenyCarman }) => formatNumber(factor * (kozenyCarman ?? NaN), 2)),
      row('Tortuosity', ({ tortuosity }) => formatNumber(tortuosity ?? NaN, 3)),
      row('Porosity that leads through', ({ connectedPorosity }) => formatPercent(connectedPorosity)),
      row('Narrowest throat', ({ throat }) => (throat === null ? '–' : formatLength(throat, lengthUnit, 2))),
      row('Iterations', ({ iterations }) => String(iterations)),
    ],
    note: `Solved on ${formatSize(voxels)} voxels with ${sides}. The whole porosity is ${formatPercent(porosity)}. The throat is the largest ball that passes. The tortuosity is the mean speed over the mean velocity along the flow. Kozeny–Carman knows only the porosity and the surface, and is often off by a factor of two or more.`,
  };
}

function fastestTables({ flows, lengthUnit }: PermeabilityResult): Table[] {
  const open = flows.flatMap(({ axis, fastest }) => (fastest ? { axis, ...fastest } : []));
  if (open.length === 0) return [];
  return [
    {
      kind: 'table',
      title: 'Where the flow is fastest',
      columns: ['Flow along', 'Speed over the mean flow', 'Position'],
      rows: open.map(({ axis, speed, position }) => [
        axis,
        formatNumber(speed, 2),
        formatPosition(position, lengthUnit),
      ]),
      voxels: open.map(({ voxel }) => voxel),
    },
  ];
}

function pictureBlocks({ pictures, porosity }: PermeabilityResult): Block[] {
  if (!pictures) return [];
  const { axis, through } = pictures;
  const block = (
    quantity: 'streamlines' | 'speed' | 'pressure',
    title: string,
    filled: number,
    note: string,
  ): Block => ({
    ...{ kind: 'field', title, quantity, scale: pictures[quantity], through, filled },
    note: `For the flow along ${axis}. ${note}`,
  });
  return [
    block('streamlines', 'Streamlines', 0, 'Each line carries the same share of it.'),
    block(
      'speed',
      'Speed',
      porosity,
      'The mean flow is the flow rate over the whole section. The solid and closed pores are blank.',
    ),
    block('pressure', 'Pressure', porosity, 'It falls from 1 at the inlet to 0 at the outlet.'),
  ];
}

export function presentPermeability(result: PermeabilityResult): Block[] {
  const { flows, lengthUnit, errorBudget, boundary } = result;
  const { unit, factor } = unitFor(flows, lengthUnit);
  const show = (value: number): string => `${formatNumber(factor * value, 3)} ${unit}`;
  const figures = flows.map(({ axis, permeability, squareMetres }): Figure => {
    const notes = [
      squareMetres && `${formatNumber(squareMetres, 3)} m²`,
      rangeNote(errorBudget, `permeability ${axis}`, show),
    ];
    return {
      label: `${boundary === 'specimen' ? 'Apparent permeability' : 'Permeability'} ${axis}`,
      value: show(permeability),
      note: notes.filter(Boolean).join(', ') || undefined,
    };
  });
  const [verdict, ...budget] = budgetBlocks(errorBudget);
  const tensor = 'permeability' in result && {
    ...matrixTable(`Permeability tensor (${unit})`, axisNames, result.permeability, factor),
    note:
      boundary === 'mirror'
        ? 'Reflection cancels the terms off the diagonal. If layers or fibres are tilted, rotate the scan so that they follow an axis.'
        : undefined,
  };
  return [
    { kind: 'figures', figures },
    verdict,
    flowTable(result),
    ...pictureBlocks(result),
    ...fastestTables(result),
    ...(tensor ? [tensor] : []),
    ...budget,
  ];
}
