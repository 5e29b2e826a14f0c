import { formatNumber, formatPercent, formatSize, listOf, plural } from '../../common/format';
import { axes, axisNames, product, sum } from '../../common/geometry';
import type { SolveState } from '../../engine/jobs';
import type { Rows } from '../../mechanics/tensors';
import type { SolveRecord } from './homogenise';
import type { LinearInputs } from './inputs';
import type { Physics } from './physics';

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
  if (status === 'stalled') return `${start} Rounding errors stopped it ${reached}. Choose a larger tolerance.`;
  const scheme = inputs.scheme === 'rotated' ? ' The scheme hex8 converges faster where there are pores.' : '';
  return `${start} It reached the iteration limit ${reached}. Raise maxIterations, or choose a larger tolerance.${scheme}`;
}

function missingPaths({ property, loadNames }: Physics, carried: Rows): string[] {
  const path = property === 'stiffness' ? 'load path' : 'conducting path';
  const none = axes.filter((axis) => carried[axis][axis] === 0).map((axis) => axisNames[axis]);
  if (none.length > 0) {
    return [
      `There is no ${path} along ${listOf(none)}: no connected solid runs through the scan from one face to the same place on the other. ` +
        `The ${property} is zero there. If that is unexpected, check the threshold, and crop away any air around the specimen.`,
    ];
  }
  const weak = loadNames.filter((_, entry) => carried[entry][entry] < 1);
  if (weak.length === 0) return [];
  return [`The solid is connected in some directions only, so there is no ${path} for a pure load in ${listOf(weak)}.`];
}

export function loadPathWarnings(physics: Physics, carried: Rows, { connectivity }: SolveRecord): string[] {
  const { looseIslands, looseFraction } = connectivity;
  const islands =
    `The solid has ${plural(looseIslands, 'loose island')}, ${formatPercent(looseFraction)} of its volume. ` +
    'Islands carry nothing. Noise, or too high a threshold, makes many.';
  return [...missingPaths(physics, carried), ...(looseFraction > 0.01 ? [islands] : [])];
}

export function coarseningWarnings({ grid }: SolveRecord, porous: boolean): string[] {
  const { voxels, boxel, cells, boxels } = grid;
  if (product(cells) === product(voxels)) return [];
  const warnings: string[] = [];
  if (porous) {
    warnings.push(
      `The scan was coarsened into boxels of ${formatSize(boxel)} voxels. With pores, that can change a result by 20 to 30 %. ` +
        'Check it by solving a cropped part both at this boxel size and at 1.',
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
