import type { Block, Figure, Table } from '../../../common/blocks';
import { formatNumber, formatPercent, formatStress, lengthScale, stressUnit } from '../../../common/format';
import { axisNames } from '../../../common/geometry';
import { boundsChart, type Marks, type Mixture } from '../../shared/linear/bounds';
import type { Estimates, EstimatesResult } from './result';

function namesOf({ order }: EstimatesResult['settings']): Record<keyof Estimates, string> {
  return {
    solved: 'Solved',
    voigt: 'Voigt, upper bound',
    hashinShtrikmanUpper: 'Hashin–Shtrikman, upper',
    fourierUpper: `Fourier order ${order}, upper`,
    moriTanaka: 'Mori–Tanaka, spheres',
    moriTanakaMeasured: 'Mori–Tanaka, measured shapes',
    selfConsistent: 'Self-consistent',
    strongContrastFirst: 'Strong contrast, order 1',
    strongContrastSecond: 'Strong contrast, order 2',
    gibsonAshby: 'Gibson–Ashby, open cells',
    fourierLower: `Fourier order ${order}, lower`,
    hashinShtrikmanLower: 'Hashin–Shtrikman, lower',
    reuss: 'Reuss, lower bound',
  };
}

function marksOf({ strongContrastSecond, fourierUpper, fourierLower, solved }: Estimates): Marks[] {
  const known = (...values: (number | undefined)[]): number[] => values.filter((value) => value !== undefined);
  return [
    { name: 'Fourier bounds', values: known(fourierUpper, fourierLower) },
    { name: 'Strong contrast', values: known(strongContrastSecond) },
    { name: 'Solved', values: known(solved), result: true },
  ];
}

function figuresOf(estimates: Estimates, [matrix]: Mixture, format: (value: number) => string): Figure[] {
  const { solved, moriTanakaMeasured, moriTanaka } = estimates;
  const middle =
    solved === undefined
      ? { label: 'Estimate', value: format(moriTanakaMeasured ?? moriTanaka), note: `Mori–Tanaka, in ${matrix.name}` }
      : { label: 'Solved', value: format(solved), note: 'averaged over directions' };
  return [
    { label: 'At least', value: format(estimates.hashinShtrikmanLower), note: 'Hashin–Shtrikman' },
    middle,
    { label: 'At most', value: format(estimates.hashinShtrikmanUpper), note: 'Hashin–Shtrikman' },
  ];
}

function outsideBlocks({ solved, hashinShtrikmanLower, hashinShtrikmanUpper }: Estimates): Block[] {
  if (solved === undefined || (solved >= 0.99999 * hashinShtrikmanLower && solved <= 1.00001 * hashinShtrikmanUpper))
    return [];
  const text =
    'The solved value lies outside the Hashin–Shtrikman bounds. Features of a few voxels come out a little too stiff, and layers or fibres need not keep these bounds.';
  return [{ kind: 'text', text }];
}

function tableOf(
  title: string,
  columns: Record<string, Estimates>,
  factor: number,
  { settings }: EstimatesResult,
): Table {
  const all = Object.values(columns);
  const names = (Object.entries(namesOf(settings)) as [keyof Estimates, string][]).filter(([key]) => key in all[0]);
  const array = settings.fromImage && settings.arrangement !== 'scan';
  return {
    kind: 'table',
    title,
    columns: ['', ...Object.keys(columns)],
    rows: names.map(([key, name]) => [name, ...all.map((estimates) => formatNumber(factor * (estimates[key] ?? NaN)))]),
    note:
      'Each value is for a mixture without direction. Layers and fibres are stiffer along themselves.' +
      (array
        ? ` The Fourier bounds and the strong-contrast expansion are those of the array "${settings.arrangement}", and not of the scan.`
        : ''),
  };
}

function imageBlocks({ shapes, twoPoint, lengthUnit }: EstimatesResult): Block[] {
  if (shapes.length === 0) return [];
  const { unit, factor } = lengthScale(twoPoint[0].alongAxes[0].at(-1)?.[0] ?? 0, lengthUnit);
  const blocks: Block[] = [
    {
      kind: 'table',
      title: 'Measured shapes',
      columns: ['Phase', 'Pieces', 'Middle / long axis', 'Short / long axis'],
      rows: shapes.map(({ phase, count, aspects }) => [
        phase,
        String(count),
        ...aspects.map((ratio) => formatNumber(ratio, 2)),
      ]),
      note: 'Means by volume. Mori–Tanaka takes each piece as its own ellipsoid, turned in every direction.',
      detail: true,
    },
    ...twoPoint.map(({ phase, fraction, alongAxes }): Block => ({
      kind: 'chart',
      title: `Two-point statistics of ${phase}, ${formatPercent(fraction)} of the volume`,
      x: { label: `Distance (${unit})` },
      y: { label: 'Chance that both points are in it' },
      series: alongAxes.map((points, axis) => ({
        name: `Along ${axisNames[axis]}`,
        points: points.map(([distance, chance]) => [factor * distance, chance]),
      })),
      detail: true,
    })),
  ];
  const text = 'The strong-contrast expansion is for two phases, so it is left out.';
  return twoPoint.length > 1 ? [{ kind: 'text', text }, ...blocks] : blocks;
}

function offerOf({ fromImage, solved }: EstimatesResult['settings']): Block[] {
  if (fromImage && solved) return [];
  const text = fromImage
    ? 'The full solve shows how good these estimates are.'
    : 'These estimates use the fractions alone. Closer ones use the image, for the shapes and their arrangement.';
  const label = fromImage ? 'Add the solved value' : solved ? 'Use the image' : 'Use the image, and solve';
  return [{ kind: 'text', text, offer: { label, inputs: { fromImage: true, solved: true } } }];
}

export function presentEstimates(result: EstimatesResult): Block[] {
  const { young, bulk, shear, conductivity, mixtures } = result;
  const blocks: Block[] = [];
  if (young && bulk && shear && mixtures.stiffness) {
    const { unit, factor } = stressUnit(young.voigt);
    blocks.push(
      {
        kind: 'figures',
        title: "Young's modulus",
        figures: figuresOf(young, mixtures.stiffness, (value) => formatStress(value)),
      },
      ...outsideBlocks(young),
      ...boundsChart(mixtures.stiffness, marksOf(young)),
      tableOf(`Moduli (${unit})`, { Young: young, Bulk: bulk, Shear: shear }, factor, result),
    );
  }
  blocks.push(...offerOf(result.settings));
  if (conductivity && mixtures.conductivity) {
    const title = 'Conductivity (W/(m·K))';
    blocks.push(
      {
        kind: 'figures',
        title,
        figures: figuresOf(conductivity, mixtures.conductivity, (value) => formatNumber(value)),
      },
      ...outsideBlocks(conductivity),
      ...boundsChart(mixtures.conductivity, marksOf(conductivity)),
      tableOf('Conductivities (W/(m·K))', { Conductivity: conductivity }, 1, result),
    );
  }
  return [...blocks, ...imageBlocks(result)];
}
