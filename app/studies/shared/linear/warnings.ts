import { formatNumber, formatPercent, formatSize, listOf, plural } from '../../../common/format';
import { axes, axisNames, product, sum } from '../../../common/geometry';
import type { Pieces } from '../../../engine/protocol/grid-jobs';
import type { SolveState } from '../../../engine/protocol/linear-jobs';
import { diagonal, type Rows } from '../../../mechanics/tensors';
import type { LinearInputs } from './inputs';
import type { Physics } from './physics';
import { lengthsOf, loadPathsOf, type Problem } from './problem';
import type { SolveRecord } from './solve-record';

export function explainFailure(
  load: string,
  { status, iteration, residual }: SolveState,
  inputs: LinearInputs,
): string {
  const start = `The load case ${load} did not converge, so there is no result.`;
  if (status === 'not-finite') {
    return `${start} Its numbers overflowed (NaN). Check the materials and the voxel size for extreme values or wrong units.`;
  }
  const reached = `after ${plural(iteration, 'iteration')}, at a residual of ${formatNumber(residual ?? NaN, 2)}`;
  if (status === 'stalled' && inputs.scheme === 'discrete-green' && (residual ?? 0) > 1e-9)
    return `${start} The discrete Green operator diverged at this contrast. Choose the scheme hex8 or rotated.`;
  if (status === 'stalled') return `${start} Rounding errors stopped it ${reached}. Choose a larger tolerance.`;
  const slow = !['hex8', 'face-flux'].includes(inputs.scheme ?? 'hex8') || inputs.solver !== 'cg';
  const scheme = slow ? ' The scheme hex8 with the solver cg converges faster, most of all where there are pores.' : '';
  return `${start} It reached the iteration limit ${reached}. Raise maxIterations, or choose a larger tolerance.${scheme}`;
}

function missingPaths({ physics, boundary, axis: tested }: Problem, carried: Rows): string[] {
  const { property, loadNames } = physics;
  const path = property === 'stiffness' ? 'load path' : 'conducting path';
  const none = (tested === undefined ? axes : [tested])
    .filter((axis) => carried[axis][axis] === 0)
    .map((axis) => axisNames[axis]);
  if (none.length > 0) {
    return [
      `There is no ${path} along ${listOf(none)}: no connected solid runs through the scan from one face to ${boundary.kind === 'periodic' ? 'the same place on ' : ''}the other. ` +
        `The ${property} is zero there. If that is unexpected, check the threshold, and crop away any air around the specimen.`,
    ];
  }
  const weak = loadNames.filter((_, entry) => carried[entry][entry] < 1);
  if (weak.length === 0 || tested !== undefined) return [];
  return [`The solid is connected in some directions only, so there is no ${path} for a pure load in ${listOf(weak)}.`];
}

export function loadPathWarnings(problem: Problem, carried: Rows, { connectivity }: SolveRecord): string[] {
  const { looseIslands, looseFraction } = connectivity;
  const islands =
    `The solid has ${plural(looseIslands, 'loose island')}, ${formatPercent(looseFraction)} of its volume. ` +
    'Islands carry nothing. Noise, or too high a threshold, makes many.';
  return [...missingPaths(problem, carried), ...(looseFraction > 0.01 ? [islands] : [])];
}

export function coarseningWarnings({ grid }: SolveRecord, porous: boolean): string[] {
  const { voxels, boxel, cells, boxels } = grid;
  if (product(cells) === product(voxels)) return [];
  const warnings: string[] = [];
  if (porous && !grid.calibration) {
    warnings.push(
      `The scan was coarsened into boxels of ${formatSize(boxel)} voxels, by a plain rule. With pores, that can change a result by 20 to 30 %. ` +
        'The rule "calibrated" checks itself against the full resolution.',
    );
  }
  const uneven = axes.filter((axis) => voxels[axis] % boxel[axis] !== 0);
  if (uneven.length > 0) {
    warnings.push(
      `The boxel size does not divide the scan along ${listOf(uneven.map((axis) => axisNames[axis]))}. Nothing was cropped: ${formatSize(cells)} equal boxels of ` +
        `${formatSize(axes.map((axis) => Number(formatNumber(voxels[axis] / cells[axis]))))} voxels cover it, and share the voxels on their borders by volume.`,
    );
  }
  const averaged = (boxels.noNormal ?? 0) + (boxels.manyPhases ?? 0);
  const mixed = sum(Object.values(boxels)) - (boxels.pure ?? 0);
  if (averaged > 0.05 * mixed) {
    warnings.push(
      `${formatPercent(averaged / mixed, 2)} of the mixed boxels hold no single flat interface, and got the volume average, which is too stiff. Smaller boxels resolve them.`,
    );
  }
  return warnings;
}

export function joiningWarnings(
  problem: Problem,
  fine: Pieces,
  coarse?: Pick<Pieces, 'spanning' | 'windings'>,
): string[] {
  if (!coarse) return [];
  const [before, after] = [fine, coarse].map(({ windings }) =>
    sum(diagonal(loadPathsOf(problem, windings, lengthsOf(problem.specimen)).carried)),
  );
  const change = Math.round(after - before) || fine.spanning - coarse.spanning;
  if (change === 0) return [];
  const parted = after < before - 0.5 || coarse.spanning > fine.spanning;
  return [
    parted
      ? 'Coarsening parts the solid: the boxels lose connections that the voxels have. Choose smaller boxels, or another mixing rule.'
      : 'Coarsening joins pieces of the solid that the voxels keep apart, since a gap is narrower than a boxel. Choose smaller boxels.',
  ];
}

/** `disagreement` holds logarithms of ratios. */
export function disagreementWarnings({ loadNames }: Physics, disagreement: number[] = []): string[] {
  const doubtful = loadNames.filter((_, load) => Math.abs(disagreement[load]) > Math.log(1.3));
  if (doubtful.length === 0) return [];
  return [
    `Two boxel sizes disagree by over 30 % for the load ${listOf(doubtful)}, which a few thin connections carry. Do not use those terms. Choose smaller boxels.`,
  ];
}
