// What the size of the voxels does to a yield stress, a limit load or the peak of a crack.
import { product, wholeRegion } from '../../../common/geometry';
import { cellsOf } from '../../core/grid';
import { around, aroundChange, unsolved, type Part } from '../budget/budget';
import { thinned } from '../linear/sub-volumes';
import { blocksOf, excessOf, pairBlocks, roughExponents } from './calibration';
import { compare, copyMargin, reducedCopy } from './reduced-copy';
import type { FailureTrials } from './trials';

export interface VoxelSizeRequest {
  trials: FailureTrials;
  /** The trials' measures on the whole specimen, if the study has found them. Otherwise blocks are compared. */
  own?: number[];
  /** Of a crack whose length follows the cells. */
  isGridBound?: boolean;
  /** Of a metal whose tearing follows the cells, which no trial reaches: what doubling them does, as a logarithm. */
  tearingChange?: number;
}

/** Blocks that change by less than this share say nothing of the rest of the specimen. */
const leastChange = 0.005;

/** Both in the same boxels, so that the shapes alone differ. */
async function thinWhole(trials: FailureTrials, task: string): Promise<number[] | undefined> {
  const { regions, cells = cellsOf(regions[0].size, [2, 2, 2]) } = reducedCopy(trials);
  const same = { cells, exponents: roughExponents };
  const ratios = await compare(trials, task, same, { ...same, regions: [wholeRegion(trials.test.specimen.size)] });
  return ratios?.map(Math.log);
}

/** An error that is proportional to the voxel size is as large as the change from doubling that size. */
export async function resolutionPart({ trials, own, isGridBound }: VoxelSizeRequest): Promise<Part> {
  const { specimen, cells, boundary } = trials.test;
  const whole = thinned(wholeRegion(specimen.size));
  if (product(whole.step) === 1) return { reaches: null, method: 'Not estimated, since the scan has too few voxels.' };
  const task = 'Estimating the effect of the voxel size';
  const isCoarse = product(cells) < product(specimen.size);
  let changes: number[] | undefined;
  if (own && !isCoarse) {
    const [doubled] = await trials.solve({ task, regions: [whole], boundary, length: 'own' });
    changes = doubled?.map((value, measure) => Math.log(value / own[measure]));
  } else {
    const other = isGridBound ? { length: 'own' as const } : { regions: blocksOf(trials.test).regions.map(thinned) };
    changes = excessOf(await pairBlocks(trials, { task, ...other }));
    // The blocks may hold none of a few flaws, or their changes may cancel.
    if (changes.length > 0 && changes.every((change) => Math.abs(change) < leastChange)) {
      const ofWhole = await thinWhole(trials, task);
      changes = changes.map((change, measure) => Math.max(Math.abs(change), Math.abs(ofWhole?.[measure] ?? 0)));
    }
  }
  if (!changes?.length) return unsolved;
  const reaches = changes.map((change) => aroundChange(isGridBound && isCoarse ? copyMargin * change : change));
  if (!isGridBound)
    return {
      reaches,
      method: 'The change when only every second voxel is kept.',
      advice: 'Scan with finer voxels. Thin struts and narrow gaps need at least five across.',
    };
  return {
    reaches,
    method: `The change ${isCoarse ? 'when parts are solved on their voxels' : 'when only every second voxel is kept'}. The length of the crack, and so the strength of the solid, follows the cells.`,
    advice:
      'Give the solid a tensile strength whose length the cells resolve. The peak then no longer depends on the grid.',
  };
}

/** `part` is of the peak alone. */
export function withTearing(part: Part, change: number | undefined): Part {
  if (change === undefined) return part;
  const [, share] = aroundChange(change);
  const tearing = 'The strain at which the metal tears follows the cells. The effect of that is read off the curve.';
  const [[, ofShapes]] = part.reaches ?? [[0, 0]];
  return {
    reaches: [around(Math.hypot(ofShapes, share))],
    method: part.reaches ? `${part.method} ${tearing}` : tearing,
    advice:
      share > ofShapes ? 'Give the study a failure strain. Tearing then no longer depends on the grid.' : part.advice,
  };
}
