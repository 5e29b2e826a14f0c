// The blocks that both linear studies show.
import type { Block, Table } from '../../../common/blocks';
import { formatNumber, formatPercent, formatSize, onRanks, plural } from '../../../common/format';
import { product } from '../../../common/geometry';
import type { Treatment } from '../../../engine/protocol/grid-jobs';
import type { Rows } from '../../../mechanics/tensors';
import { schemes, solvers } from './methods';
import { multigridMethod } from './multigrid';
import type { SolveRecord } from './solve-record';

/** All entries have the decimals that give the largest five digits, so that noise reads as zero. */
export function matrixTable(title: string, names: readonly string[], matrix: Rows, factor = 1): Table {
  const largest = factor * Math.max(...matrix.flat().map(Math.abs));
  const decimals = largest > 0 ? Math.max(0, 4 - Math.floor(Math.log10(largest))) : 0;
  const show = (value: number): string =>
    decimals > 8 ? formatNumber(value) : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
  return {
    kind: 'table',
    title,
    columns: ['', ...names],
    rows: matrix.map((row, entry) => [names[entry], ...row.map((value) => show(factor * value))]),
  };
}

const treatmentNames: Record<Treatment, string> = {
  pure: 'of one phase',
  fitted: 'laminates',
  thinWall: 'thin walls',
  layered: 'of several layers',
  noNormal: 'averaged for want of a normal',
  manyPhases: 'averaged over three or more phases',
  voigt: 'averaged by volume',
  majority: 'given to the majority',
  softened: 'softened by their fraction',
};

function describeGrid({ voxels, cells, boxel, boxels }: SolveRecord['grid']): string {
  if (product(cells) === product(voxels)) return `${formatSize(cells)} voxels, at full resolution`;
  const kinds = Object.entries(boxels).flatMap(([kind, count]) =>
    count ? [`${count} ${treatmentNames[kind as Treatment]}`] : [],
  );
  return `${formatSize(cells)} boxels of up to ${formatSize(boxel)} voxels: ${kinds.join(', ')}`;
}

function describeCalibration({ calibration, cells }: SolveRecord['grid']): string[][] {
  if (!calibration) return [];
  const { rule, exponent, blocks, checkCells } = calibration;
  const finer =
    product(checkCells) > product(cells)
      ? ` The moduli come from a check on ${formatSize(checkCells)} cells; the fields are those of the boxels.`
      : '';
  const weight = {
    power: `The moduli of a boxel grow as its solid fraction to the power ${formatNumber(1 + exponent, 2)}.`,
    blend: `The volume average weighs as the stiff fraction to the power ${formatNumber(exponent, 2)}, and the laminate takes the rest.`,
    bounds: `In a boxel without a flat interface the volume average weighs ${formatPercent(2 ** -exponent, 2)}, and springs in series take the rest.`,
  }[rule];
  return [['Calibration', `${weight} That matches ${plural(blocks, 'part')} of the scan at full resolution.${finer}`]];
}

function describeBoundary({ boundary, axis, platens, faces }: SolveRecord, elastic: boolean): string {
  if (boundary === 'specimen') {
    return elastic
      ? `A test along ${axis} between ${platens} platens, with free sides.`
      : `The ends across ${axis} are held, and the sides are sealed.`;
  }
  const meaning =
    boundary === 'periodic' ? 'Periodic: opposite faces are joined.' : 'Mirror: the scan is reflected in its faces.';
  if (boundary === faces.recommended) return `${meaning} That suits it. ${faces.reason}`;
  const effect = boundary === 'periodic' ? 'Joining them makes the result too low, so mirror' : 'So periodic';
  return `${meaning} ${faces.reason} ${effect} is recommended.`;
}

function boundaryOffer({ boundary, faces: { recommended } }: SolveRecord): Block[] {
  if (boundary === 'specimen' || boundary === recommended) return [];
  const offer = { label: `Use the ${recommended} boundary`, inputs: { boundary: recommended } };
  return [{ kind: 'text', text: `The ${recommended} boundary suits this scan better.`, offer }];
}

function hourglassOffer({ unlockedHourglass: hourglass }: SolveRecord): Block[] {
  const offer = { label: 'Use elements that do not lock', inputs: { hourglass } };
  return hourglass
    ? [{ kind: 'text', text: 'Elements with less stiffness against bending suit this material better.', offer }]
    : [];
}

export function describeMethod({ scheme, solver, preconditioner, hourglass, nyquist, ranks }: SolveRecord): string {
  const details: Partial<Record<string, string | false>> = {
    hex8: hourglass !== undefined && ` with an hourglass control of ${formatNumber(hourglass)}`,
    spectral: nyquist !== undefined && ` with the highest frequency ${nyquist}`,
  };
  const solving = preconditioner === 'multigrid' ? multigridMethod : solvers[solver].description;
  return `${schemes[scheme].description}${details[scheme] || ''}, ${solving}${onRanks({ ranks })}`;
}

export function trustBlocks(record: SolveRecord, loadNames: readonly string[]): Block[] {
  const { looseIslands, looseFraction } = record.connectivity;
  const series = record.history.flatMap((residuals, load) => {
    const points = residuals
      .map((residual, step): [number, number] => [step + 1, residual])
      .filter(([, residual]) => residual > 0);
    return points.length > 0 ? [{ name: loadNames[load], points }] : [];
  });
  const trust: Table = {
    kind: 'table',
    title: 'How it was solved',
    rows: [
      [
        'Solver error',
        `about ${formatPercent(Math.max(record.estimatedError, record.precision === 'single' ? 1e-6 : 1e-12), 1)} or less, after ${record.iterations.filter(Boolean).join(', ') || 0} iterations`,
      ],
      ['Grid', describeGrid(record.grid)],
      ...describeCalibration(record.grid),
      ...(record.symmetry
        ? [['Symmetry', 'The cell is the same along x, y and z, so each solve served three load cases.']]
        : []),
      ['Boundary', describeBoundary(record, loadNames.length === 6)],
      [
        'Loose islands',
        looseIslands > 0
          ? `${plural(looseIslands, 'island')}, ${formatPercent(looseFraction, 2)} of the solid, left out`
          : 'none',
      ],
      ['Method', `${describeMethod(record)}, ${record.precision} precision`],
    ],
  };
  if (series.length === 0) return [trust, ...boundaryOffer(record), ...hourglassOffer(record)];
  return [
    trust,
    ...boundaryOffer(record),
    ...hourglassOffer(record),
    {
      kind: 'chart',
      title: 'Convergence',
      x: { label: 'Iteration' },
      y: { label: 'Relative residual', logarithmic: true },
      series,
      detail: true,
    },
  ];
}
