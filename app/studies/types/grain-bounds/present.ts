import type { Block, Chart } from '../../../common/blocks';
import { formatNumber, formatPercent, formatStress, stressUnit } from '../../../common/format';
import { voigtNames } from '../../../common/geometry';
import type { GrainBoundsResult, Moduli } from './result';

export const moduliTitles = [
  ['young', "Young's modulus"],
  ['shear', 'Shear modulus'],
  ['bulk', 'Bulk modulus'],
] as const;

function narrowing({ orders, solved, upper }: GrainBoundsResult): Chart {
  const { unit, factor } = stressUnit(upper.young);
  const points = (moduliAt: (row: (typeof orders)[number]) => Moduli): [number, number][] =>
    orders.map((row) => [row.order, factor * moduliAt(row).young]);
  return {
    ...{ kind: 'chart', title: 'Bounds by order', x: { label: 'Order' } },
    y: { label: `Young's modulus (${unit})`, tight: true },
    series: [
      { name: 'Upper bound', points: points((row) => row.upper) },
      { name: 'Lower bound', points: points((row) => row.lower) },
      ...(solved ? [{ name: 'Solved', points: points(() => solved), dashed: true }] : []),
    ],
  };
}

export function presentGrainBounds(result: GrainBoundsResult): Block[] {
  const { upper, lower, solved, orders, geometry } = result;
  const { unit, factor } = stressUnit(upper.young);
  const number = (value: number): string => formatNumber(factor * value, 5);
  const figures = moduliTitles.map(([key, label]) => ({
    label,
    value: `${[...new Set([lower, upper].map((side) => formatNumber(factor * side[key])))].join(' to ')} ${unit}`,
    note: solved ? `solved: ${formatStress(solved[key])}` : undefined,
  }));
  const sides = { Lower: lower, ...(solved && { Solved: solved }), Upper: upper };
  return [
    { kind: 'figures', figures },
    narrowing(result),
    {
      kind: 'table',
      title: `Isotropic part of the bounds (${unit})`,
      columns: ['Order', 'Shear, lower', 'Shear, upper', 'Gap', 'Bulk, lower', 'Bulk, upper'],
      rows: orders.map(({ order, upper: above, lower: below }) => [
        ...[String(order), number(below.shear), number(above.shear)],
        formatPercent(1 - below.shear / above.shear, 2),
        ...[number(below.bulk), number(above.bulk)],
      ]),
      note: `Order 0 gives the bounds of Reuss and Voigt. They hold for these ${geometry} as a periodic cell, and say nothing of the segmentation or the size of the sample.`,
    },
    {
      kind: 'table',
      title: `Diagonal of the stiffness (${unit})`,
      columns: ['', ...voigtNames],
      rows: Object.entries(sides).map(([side, { stiffness }]) => [
        side,
        ...stiffness.map((row, at) => number(row[at])),
      ]),
      note: 'The bounds order energies, so they hold for each diagonal term, but not for the others.',
      detail: true,
    },
  ];
}
