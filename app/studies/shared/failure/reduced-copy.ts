// A small copy of the whole specimen, on which the effect of one change is found quickly.
import { product, wholeRegion } from '../../../common/geometry';
import { cellsOf } from '../../core/grid';
import { thinned } from '../linear/sub-volumes';
import { roughExponents } from './calibration';
import type { FailureTrial, FailureTrials } from './trials';

const mostCells = 36 ** 3;
/** The range should hold the result with the other boundary, which a reduced copy finds only roughly. */
export const copyMargin = 1.25;

/** Every second voxel, in boxels if there are still many. */
export function reducedCopy({ test: { specimen, boundary } }: FailureTrials): Omit<FailureTrial, 'task'> {
  const region = thinned(wholeRegion(specimen.size));
  let edge = 1;
  while (product(cellsOf(region.size, [edge, edge, edge])) > mostCells) edge++;
  const coarsened = edge > 1 && { cells: cellsOf(region.size, [edge, edge, edge]), exponents: roughExponents };
  return { regions: [region], boundary, length: 'resolved', ...coarsened };
}

/** For each measure, its ratio after the change to that before. */
export async function compare(
  trials: FailureTrials,
  task: string,
  changed: Partial<FailureTrial>,
  base: Partial<FailureTrial> = {},
): Promise<number[] | undefined> {
  const [before] = await trials.solve({ task, ...reducedCopy(trials), ...base });
  const [after] = before ? await trials.solve({ task, ...reducedCopy(trials), ...changed }) : [null];
  return before ? after?.map((value, measure) => value / before[measure]) : undefined;
}
