// The finer grid on which calibrated boxels are checked.
import { perAxis, product, type Triple } from '../../../common/geometry';
import { cellsOf, memoryFor } from '../../core/grid';
import type { SpecimenSpec } from '../../core/study';

/** A specimen this small is checked at full resolution, as a whole. */
const mostVoxelsSolvedWhole = 48 ** 3;
export const mostCheckCells = 130 ** 3;

/**
 * The grid on which the calibrated result is found. Blocks are cut free of their surroundings, so they err in their own
 * way, and the more so the larger the boxels. Where it is cheap, the whole specimen is solved on half the boxel size.
 */
export function checkCells({
  specimen: { size, grid },
  plan,
}: {
  specimen: Pick<SpecimenSpec, 'size' | 'grid'>;
  plan: { boxel: Triple; cells: Triple; bytesFor: (cells: Triple) => number };
}): Triple {
  if (product(size) <= mostVoxelsSolvedWhole) return size;
  const finer = cellsOf(
    size,
    perAxis((axis) => Math.ceil(plan.boxel[axis] / 2)),
  );
  const isCheap = product(finer) <= Math.min(mostCheckCells, product(size) / 3);
  return isCheap && plan.bytesFor(finer) <= memoryFor(grid) ? finer : plan.cells;
}

/** With more solid than this, a specimen is a bulk with pores, and no longer struts and walls. */
export const bulkShare = 0.5;
