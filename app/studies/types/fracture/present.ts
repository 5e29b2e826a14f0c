import type { Block, Chart, Figure, Table } from '../../../common/blocks';
import {
  formatCoordinates,
  formatLength,
  formatNumber,
  formatPercent,
  formatSize,
  formatStress,
  onRanks,
  plural,
} from '../../../common/format';
import { sum } from '../../../common/geometry';
import type { Crossings } from '../../core/crossings';
import { formatCrackEnergy } from '../../shared/failure/resistance';
import { budgetBlocks, rangeNote } from '../../shared/budget/present';
import { describeCalibration } from '../../shared/failure/calibration';
import { zoneBlocks } from '../../shared/failure/zone';
import { hasPeak } from './outcome';
import { isCutShort, peakOf, readingOf } from './reading';
import { modelTitles } from './inputs';
import type { FractureResult } from './result';

const limits: Record<FractureResult['model'], string> = {
  'phase-field':
    'The phases are elastic and brittle, and only tension cracks them. The crack grows slowly: where the curve turns back, a real specimen would burst.',
  ductile:
    'The metal yields, and then tears where its plastic work gathers. The strain is taken as small, so nothing necks: trust the peak more than the stretch at which it parts. A torn cell carries no pressure.',
  'gradient-damage':
    'Trust the peak, but not the energy: past the peak the damage gathers in single cells. Compression damages as tension does, and a crack neither closes nor loses all its stress.',
  decohesion:
    'The crack cannot leave the interfaces. It has no contact and no friction, so it also gives way in compression, and it stays open when unloaded.',
};

const mostRows = 12;

function formatArea(area: number): string {
  return area < 0.01 ? `${formatNumber(1e6 * area, 3)} µm²` : `${formatNumber(area, 3)} mm²`;
}

function formatEnergy(millijoules: number): string {
  const [factor, unit] = millijoules >= 1 ? [1, 'mJ'] : millijoules >= 1e-3 ? [1e3, 'µJ'] : [1e6, 'nJ'];
  return `${formatNumber(factor * millijoules, 3)} ${unit}`;
}

function peakFigures(result: FractureResult): Figure[] {
  const reading = readingOf(result);
  const [travel, load] = reading.points[peakOf(reading)];
  const isPart = 'travel' in result;
  const notes = [
    `at ${reading.formatTravel(travel)}${isPart ? '' : ' strain'}`,
    rangeNote(result.errorBudget, isPart ? 'peakLoad' : 'peakStress', (value) => reading.formatLoad(value, 3)),
    result.dependsOnGrid && 'it depends on the grid',
  ];
  return [
    {
      label: isPart ? 'Peak load' : 'Peak stress',
      value: reading.formatLoad(load),
      note: notes.filter(Boolean).join('; '),
    },
    ...(isPart
      ? [{ label: 'Load factor', value: formatNumber(result.loadFactor, 3), note: 'on what is given, at the peak' }]
      : []),
  ];
}

function figuresOf(result: FractureResult): Figure[] {
  const { parted, crackArea, dissipatedEnergy, crack } = result;
  const isShort = isCutShort(parted, readingOf(result));
  const figures: Figure[] = [
    ...peakFigures(result),
    {
      label: 'Crack area',
      value: formatArea(crackArea),
      note: parted && !isShort ? 'it has parted' : 'it still holds together',
    },
    {
      label: 'Dissipated',
      value: formatEnergy(dissipatedEnergy),
      note:
        crack && !isShort
          ? `${formatCrackEnergy(dissipatedEnergy / crackArea)} of crack${result.model === 'ductile' ? ', with all plastic work' : ''}`
          : undefined,
    },
  ];
  if (!crack) return figures;
  const shadow = `${formatNumber(crackArea / crack.projectedArea, 3)} times the area of its shadow`;
  // Of a flat crack, only the rounding of its coordinates is left.
  const roughness = crack.roughness > 1e-6 * Math.sqrt(crackArea) ? crack.roughness : 0;
  return [...figures, { label: 'Roughness, Sq', value: formatLength(roughness, 'mm', 3), note: shadow }];
}

function curves(result: FractureResult): Chart[] {
  const { steps, savedSteps, crack } = result;
  const fieldPoints = savedSteps.map((step) => step + 1);
  const curve = { ...readingOf(result).chart, fieldPoints };
  if (!crack) return [curve];
  const points = [{ crackArea: 0, dissipatedEnergy: 0 }, ...steps].map((step): [number, number] => [
    step.crackArea,
    step.dissipatedEnergy,
  ]);
  const [x, y] = [{ label: 'Crack area, mm²' }, { label: 'Dissipated, mJ' }];
  return [
    curve,
    {
      kind: 'chart',
      title: 'Energy and crack area',
      x,
      y,
      series: [{ name: 'Dissipated', points }],
      fieldPoints,
      detail: true,
    },
  ];
}

function originTable(result: FractureResult): Table[] {
  const [{ crack }, { points, formatLoad }] = [result, readingOf(result)];
  if (!crack) return [];
  const { voxel, position, step } = crack.origin;

  return [
    {
      kind: 'table',
      title: 'Origin of the crack',
      columns: ['x, y, z (mm)', 'Opens at'],
      rows: [[formatCoordinates(position), formatLoad(points[step][1], 3)]],
      voxels: [voxel],
    },
  ];
}

function crossingTable({ study, noun, rows }: Crossings, result: FractureResult): Block {
  const reading = readingOf(result);
  if (rows.length === 0) return { kind: 'text', text: `The crack crosses no ${noun}.` };
  const first = rows.slice(0, mostRows);
  return {
    kind: 'table',
    title: `The crack crosses ${plural(rows.length, noun)}`,
    columns: [`No. in the table of the study ${study}`, 'Reached in step', `At a ${reading.noun} of`],
    rows: first.map(({ number, step }) => [
      String(number),
      String(step + 1),
      reading.formatLoad(reading.points[step][1], 3),
    ]),
    voxels: first.map(({ voxel }) => voxel),
    note: rows.length > mostRows ? `These are the first ${mostRows}. The rest are in results.json.` : undefined,
  };
}

function describeSolve(result: FractureResult): string {
  const { model, cells, steps, iterations, calibration, dependsOnGrid } = result;
  const unsettled = steps.filter((step) => step.unsettled).length;
  const inner = 'travel' in result ? result.microstructure : undefined;
  return [
    limits[model],
    dependsOnGrid &&
      (model === 'ductile'
        ? 'No failure strain is given, so the metal tears at that of the table, and finer cells would raise it.'
        : 'No strength that these cells resolve is given, so the solid has that of the table, and finer cells would raise it.'),
    `Solved on ${formatSize(cells)} cells with ${'travel' in result ? "the part's fixtures and loads" : `the ${result.boundary} boundary`}, in ${plural(steps.length, 'step')} and ${sum(iterations)} iterations${onRanks(result)}.`,
    unsettled > 0 && `${plural(unsettled, 'step')} had to be accepted without converging.`,
    calibration && describeCalibration(calibration),
    inner &&
      `Each cell holds ${formatSize(inner.cells)} cells of ${inner.project}, and its damage is the stiffness that those have lost. A crack gathers in one layer of cells, so its energy depends on their size.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function presentFracture(result: FractureResult): Block[] {
  const { model, resolved, crossings = [], through } = result;
  const hasBudget = hasPeak(result) && model !== 'decohesion' && !('travel' in result && result.microstructure);
  return [
    { kind: 'figures', figures: figuresOf(result) },
    ...curves(result),
    ...(hasBudget ? budgetBlocks(result.errorBudget) : []),
    ...originTable(result),
    ...('travel' in result ? [] : zoneBlocks(result, 'the crack and the flaw that it starts from')),
    ...crossings.map((crossed) => crossingTable(crossed, result)),
    {
      kind: 'table',
      title: `${modelTitles[model]}: what was solved with`,
      columns: [
        model === 'decohesion' ? 'Interface' : 'Phase',
        'Crack energy',
        'Strength',
        'Length',
        ...(model === 'ductile' ? ['Tears at a plastic strain of'] : []),
      ],
      rows: resolved.map(({ name, crackEnergy, strength, length, failureStrain }) => [
        name,
        crackEnergy === null ? 'not used' : formatCrackEnergy(crackEnergy),
        formatStress(strength),
        formatLength(length),
        ...(model === 'ductile' ? [failureStrain === undefined ? '–' : formatPercent(failureStrain)] : []),
      ]),
    },
    { kind: 'text', text: describeSolve(result) },
    {
      kind: 'field',
      title: 'Damage',
      quantity: 'damage',
      scale: { label: 'Damage', unit: '', range: [0, 1] },
      through,
      note: 'At the last step: 0 is intact and 1 is broken.',
    },
  ];
}
