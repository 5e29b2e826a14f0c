import type { Block } from '../../../common/blocks';
import {
  formatLength,
  formatNumber,
  formatPercent,
  formatStress,
  lengthScale,
  type LengthUnit,
} from '../../../common/format';
import { dot } from '../../../common/geometry';
import { bernstein, type Kernel } from './kernel';
import type { LocalLoadResult } from './result';

function kernelBlocks(kernel: Kernel, lengthUnit: LengthUnit): Block[] {
  const { horizon, along, across, modulus, shearModulus, errors, heldOutError } = kernel;
  const { unit, factor } = lengthScale(horizon, lengthUnit);
  const largest = Math.max(...[...along, ...across].map(Math.abs));
  const curve = (coefficients: number[]): [number, number][] =>
    Array.from({ length: 41 }, (_, step) => [
      (factor * horizon * step) / 40,
      dot(coefficients, bernstein(step / 40)) / largest,
    ]);
  return [
    {
      kind: 'figures',
      title: 'Nonlocal kernel',
      figures: [
        { label: 'Long-wave modulus', value: formatStress(modulus), note: 'with the sides held' },
        ...(shearModulus === null ? [] : [{ label: 'Long-wave shear modulus', value: formatStress(shearModulus) }]),
        { label: 'Error on unseen loads', value: formatPercent(heldOutError, 2), note: 'of the force' },
      ],
    },
    {
      ...{
        kind: 'chart',
        title: 'Kernel',
        x: { label: `Length of a bond (${unit})` },
        y: { label: 'Over its largest coefficient' },
      },
      series: [
        { name: 'Along the bond', points: curve(along) },
        ...(shearModulus === null ? [] : [{ name: 'Across the bond', points: curve(across) }]),
      ],
    },
    {
      kind: 'table',
      title: 'Error of the kernel',
      columns: ['Load', 'Radius', 'Use', 'Error'],
      rows: errors.map(({ shape, radius, heldOut, error }) => [
        shape,
        formatLength(radius, lengthUnit, 3),
        heldOut ? 'kept out' : 'fitted',
        formatPercent(error, 2),
      ]),
      note: 'The force that the kernel leaves unbalanced on the averaged displacements, over the force.',
    },
  ];
}

export function presentLocalLoad(result: LocalLoadResult): Block[] {
  const { rveRadius, radius, room, negligible, peakStrain, decay, shifts, kernel, lengthUnit, centre, scale } = result;
  const length = (value: number): string => formatLength(value, lengthUnit, 3);
  const { unit, factor } = lengthScale(room, lengthUnit);
  const points = decay.flatMap((shell): [number, number][] =>
    shell.strain > 0 ? [[factor * shell.radius, shell.strain]] : [],
  );
  return [
    {
      kind: 'figures',
      figures: [
        {
          label: 'RVE radius',
          value: rveRadius === null ? 'beyond the scan' : length(rveRadius),
          note: `at ${formatPercent(negligible)} of the peak strain`,
        },
        { label: 'Nearest face', value: length(room), note: `the load's radius is ${length(radius)}` },
        { label: 'Peak strain', value: formatNumber(peakStrain, 3), note: 'its norm' },
      ],
    },
    {
      kind: 'field',
      title: 'Strain under the load',
      quantity: 'strain',
      scale,
      through: centre,
      note: 'The slice passes through the centre of the load.',
    },
    {
      ...{ kind: 'chart', title: 'Decay of the strain', x: { label: `Distance from the centre (${unit})` } },
      y: { label: 'Root mean square over the peak', logarithmic: true },
      series: [
        { name: 'Strain in each shell', points },
        { name: 'Negligible', points: [0, points.at(-1)?.[0] ?? 0].map((place) => [place, negligible]), dashed: true },
      ],
      marks: rveRadius === null ? [] : [factor * rveRadius],
    },
    ...(kernel ? kernelBlocks(kernel, lengthUnit) : []),
    {
      kind: 'text',
      text: `The export "dataset" holds the fields about each load${shifts > 1 ? `, averaged over ${shifts} shifts` : ''}, in all and by phase.`,
    },
  ];
}
