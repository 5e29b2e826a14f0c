// The blocks that both linear studies show.
import type { Block, Table } from '../../common/blocks';
import { formatNumber, formatPercent, formatSize, plural } from '../../common/format';
import { product } from '../../common/geometry';
import type { Treatment } from '../../engine/jobs';
import type { Rows } from '../../mechanics/tensors';
import type { SolveRecord } from './homogenise';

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
};

function describeGrid({ voxels, cells, boxel, boxels }: SolveRecord['grid']): string {
  if (product(cells) === product(voxels)) return `${formatSize(cells)} voxels, at full resolution`;
  const kinds = Object.entries(boxels).flatMap(([kind, count]) =>
    count ? [`${count} ${treatmentNames[kind as Treatment]}`] : [],
  );
  return `${formatSize(cells)} boxels of up to ${formatSize(boxel)} voxels: ${kinds.join(', ')}`;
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
    title: 'How far to trust it',
    rows: [
      [
        'Solver error',
        `about ${formatPercent(Math.max(record.estimatedError, record.precision === 'single' ? 1e-6 : 1e-12), 1)} or less, after ${record.iterations.join(', ')} iterations`,
      ],
      ['Grid', describeGrid(record.grid)],
      [
        'Boundary',
        `${record.boundary}: opposite faces are joined. Where they do not match, as in a real porous scan, the result tends to be too low.`,
      ],
      [
        'Loose islands',
        looseIslands > 0
          ? `${plural(looseIslands, 'island')}, ${formatPercent(looseFraction, 2)} of the solid, left out`
          : 'none',
      ],
      [
        'Method',
        `${record.scheme} elements, conjugate gradients with an FFT preconditioner (Leuschner and Fritzen 2018), ${record.precision} precision`,
      ],
    ],
    note: "The solver's error is usually the least. The threshold, the voxel size, the size of the scan and the material values matter more, and are not estimated here.",
  };
  if (series.length === 0) return [trust];
  return [
    trust,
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
