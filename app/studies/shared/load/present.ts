import type { Block, Chart, Figure, Table } from '../../../common/blocks';
import {
  formatCoordinates,
  formatNumber,
  formatPercent,
  formatPosition,
  formatSize,
  formatStress,
  onRanks,
  plural,
} from '../../../common/format';
import { product, sum } from '../../../common/geometry';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import { describeGauge } from '../linear/coupon';
import { curveOfSteps, pointOf, type Gauge, type Point } from './curve';
import { schemeNames } from './inputs';
import type { CurveResult, LoadResult } from './result';
import type { ErrorBudget } from '../../core/error-budget';
import { budgetBlocks, rangeNote } from '../budget/present';
import { describeCalibration } from '../failure/calibration';
import { zoneBlocks } from '../failure/zone';
import { travelChart } from '../part/history';

/** What the solver's tolerance leaves of a stress of zero reads as zero. */
function denoised(stress: number, peak: number): number {
  return Math.abs(stress) < 1e-4 * peak ? 0 : stress;
}

export function inPercent(points: Point[]): Point[] {
  const peak = points.reduce((most, [, stress]) => Math.max(most, Math.abs(stress)), 0);
  return points.map(([strain, stress]) => [100 * strain, denoised(stress, peak)]);
}

export function curveChart(gauge: Gauge, steps: MeanState[], finite: boolean): Chart {
  return {
    kind: 'chart',
    title: 'Stress and strain',
    x: { label: `${gauge.strainName}, %` },
    y: { label: `${gauge.stressName}, ${finite ? 'nominal, ' : ''}MPa` },
    series: [{ name: 'Computed', points: inPercent(curveOfSteps(gauge, steps)) }],
  };
}

export function curves(result: CurveResult): Chart[] {
  const { gauge, steps, measured, finiteStrain, timed, savedSteps } = result;
  const fieldPoints = savedSteps.length > 0 ? savedSteps.map((step) => step + 1) : undefined;
  const curve = { ...curveChart(gauge, steps, finiteStrain), fieldPoints };
  if (measured) curve.series.push({ name: `Measured: ${measured.name}`, points: inPercent(measured.points) });
  if (!timed) return [curve];
  const times = [0, ...steps.map(({ time }) => time)];
  const history = (title: string, y: Chart['y'], part: 0 | 1): Chart => ({
    ...curve,
    title,
    x: { label: 'Time, s' },
    y,
    series: [{ name: title, points: curve.series[0].points.map((point, step) => [times[step], point[part]]) }],
  });
  return [curve, history('Strain over time', curve.x, 0), history('Stress over time', curve.y, 1)];
}

const modulusNames = { axial: 'Modulus', shear: 'Shear modulus', volume: 'Bulk modulus', ratio: 'Modulus' };

export function figures(
  { modulus, yieldStress, peakStress, gauge, steps }: CurveResult,
  budget?: ErrorBudget | null,
): Figure[] {
  const range = (name: string): string | undefined => rangeNote(budget, name, (value) => formatStress(value, 3));
  const [strain, stress] = pointOf(gauge, steps[steps.length - 1]);
  return [
    ...(modulus ? [{ label: modulusNames[gauge.kind], value: formatStress(modulus), note: 'at the start' }] : []),
    ...(yieldStress
      ? [{ label: '0.2 % yield stress', value: formatStress(yieldStress), note: range('yieldStress') }]
      : []),
    { label: 'Largest stress', value: formatStress(peakStress), note: range('peakStress') },
    { label: 'Last strain', value: formatPercent(strain), note: `at ${formatStress(denoised(stress, peakStress))}` },
  ];
}

function phaseBlocks({ steps, gauge, finiteStrain, peakStress }: CurveResult): Block[] {
  const { phases } = steps[steps.length - 1];
  const table: Table = {
    kind: 'table',
    title: 'Phases at the last step',
    columns: ['Phase', 'Stress, MPa', 'Strain', 'Plastic strain', 'Yielded'],
    rows: phases.map((phase) => {
      const [strain, stress] = pointOf(gauge, phase);
      return [
        phase.name,
        formatNumber(denoised(stress, peakStress)),
        ...[strain, phase.plasticStrain, phase.yielded].map((part) => formatPercent(part)),
      ];
    }),
    note: `Means over each phase, in the direction of the curve.${finiteStrain ? ' These stresses are true ones.' : ''}`,
  };
  if (phases.length < 2) return [table];
  const series = phases.map(({ name }, phase) => ({
    name,
    points: inPercent([
      [0, 0],
      ...steps.map((step): Point => [pointOf(gauge, step)[0], pointOf(gauge, step.phases[phase])[1]]),
    ]),
  }));
  return [table, { ...curveChart(gauge, [], false), title: 'Stress in each phase', series, detail: true }];
}

/** Of more loops than this, the table keeps the first ten, then 20, 30 … 100, 200 …, and the last. */
const mostLoops = 20;

function isListed(loop: number, count: number): boolean {
  return count <= mostLoops || loop === count || /^\d0*$/.test(String(loop));
}

function loopTable({ hysteresis }: CurveResult): Table[] {
  if (hysteresis.length === 0) return [];
  const rows = hysteresis.map((loop, position) => [
    String(position + 1),
    formatPercent(loop.strainRange),
    ...[loop.stressAmplitude, loop.meanStress, loop.work].map((value) => formatNumber(value)),
  ]);
  const columns = ['Loop', 'Strain range', 'Amplitude, MPa', 'Mean, MPa', 'Work, MJ/m³'];
  const listed = rows.filter((_, position) => isListed(position + 1, rows.length));
  const note = listed.length < rows.length ? `results.json holds all ${rows.length} loops.` : undefined;
  return [{ kind: 'table', title: 'Hysteresis', columns, rows: listed, note, detail: rows.length > 10 }];
}

export function fieldBlocks({ field }: Pick<CurveResult, 'field'>): Block[] {
  if (!field?.hotSpots.length) return [];
  const { name, scale, hotSpots, lengthUnit } = field;
  const note = 'At the last step. Single voxels depend on the grid; trust the pattern more than the peak.';
  return [
    { kind: 'field', title: scale.label, quantity: name, scale, through: hotSpots[0].voxel, note },
    {
      kind: 'table',
      title: 'Hot spots',
      columns: [`x, y, z (${lengthUnit})`, 'Phase', scale.unit ? `${scale.label}, ${scale.unit}` : scale.label],
      rows: hotSpots.map(({ position, phase, value }) => [formatCoordinates(position), phase, formatNumber(value, 3)]),
      voxels: hotSpots.map(({ voxel }) => voxel),
      detail: true,
    },
  ];
}

const boundaryNotes = {
  periodic: 'periodic: opposite faces are joined',
  mirror: 'mirrored: the scan is joined to its reflections',
  specimen: 'a specimen between platens, with free sides',
};

function trustTable(result: LoadResult): Table {
  const { steps, grid, cutSteps, resumedAfter, point } = result;
  const mixed = product(grid.cells) - (grid.boxels.pure ?? 0);
  const method = result.solver === 'basic' ? 'the basic fixed point' : "Newton's method with conjugate gradients";
  return {
    kind: 'table',
    title: 'How far to trust it',
    rows: [
      [
        'Steps',
        `${steps.length}, each to a residual of ${result.tolerance}, in ${plural(sum(result.iterations), 'iteration')}` +
          (cutSteps > 0 ? `, with ${plural(cutSteps, 'cut')}` : '') +
          onRanks(result) +
          (resumedAfter > 0 ? `; resumed after step ${resumedAfter}` : ''),
      ],
      [
        'Grid',
        product(grid.cells) === product(grid.voxels)
          ? `${formatSize(grid.cells)} voxels, at full resolution`
          : `${formatSize(grid.cells)} boxels of up to ${formatSize(grid.boxel)} voxels, ${mixed} of them mixed`,
      ],
      ...(result.calibration ? [['Calibration', describeCalibration(result.calibration)]] : []),
      ['Boundary', boundaryNotes[result.boundary]],
      ...(point
        ? [
            [
              'Load',
              `the strain at ${formatPosition(point.position)} in the study "${point.study}" of ${point.project}`,
            ],
          ]
        : []),
      [
        'Method',
        `${schemeNames[result.scheme]}; ${method}; ${result.finiteStrain ? 'finite' : 'small'} strain, ${result.precision} precision`,
      ],
    ],
    note: 'To check the step size, double the steps. Nothing cracks in this study.',
  };
}

/** What follows the curves. */
export function curveDetails(result: CurveResult): Block[] {
  return [...loopTable(result), ...phaseBlocks(result), ...fieldBlocks(result)];
}

function forceCharts({ travel }: LoadResult, fieldPoints: Chart['fieldPoints']): Chart[] {
  return travel ? [{ ...travelChart(travel), fieldPoints }] : [];
}

/** As a testing machine draws it. */
function compressionPositive(chart: Chart): Chart {
  const isOverTime = chart.x.label.startsWith('Time');
  const turned = (axis: Chart['y']): Chart['y'] => ({ ...axis, label: `${axis.label} (compression)` });
  return {
    ...{ ...chart, x: isOverTime ? chart.x : turned(chart.x), y: turned(chart.y) },
    series: chart.series.map((own) => ({
      ...own,
      points: own.points.map(([x, y]) => [isOverTime ? x : 0 - x, 0 - y]),
    })),
  };
}

export function presentLoad(result: LoadResult): Block[] {
  const { area, length, plates = false, travel, gauge, steps } = result;
  const own = curves(result);
  const isCompressed = result.boundary === 'specimen' && pointOf(gauge, steps[0])[0] < 0;
  const blocks: Block[] = [
    { kind: 'figures', figures: figures(result, result.errorBudget) },
    ...(area && length
      ? [{ kind: 'text', text: describeGauge({ area, length, plates }, travel ? 'mm' : 'voxels') } as const]
      : []),
    ...own,
    ...forceCharts(result, own[0].fieldPoints),
    ...(result.yieldStress === null ? [] : budgetBlocks(result.errorBudget)),
    ...curveDetails(result),
    ...zoneBlocks(result, 'the band in which it flows most'),
    trustTable(result),
  ];
  return blocks.map((block) => (isCompressed && block.kind === 'chart' ? compressionPositive(block) : block));
}

/** Of a path that was not finished. Every step in it has converged. */
export function presentCurveSoFar(result: CurveResult): Block[] {
  return result.steps.length === 0 ? [] : [{ ...curves(result)[0], title: 'The curve so far' }];
}
