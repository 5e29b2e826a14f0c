// The errors of the boxels and of the voxels themselves.
import { formatSize, plural } from '../../common/format';
import { product, sum, wholeRegion } from '../../common/geometry';
import { squareMatrix, type Rows } from '../../mechanics/tensors';
import { blocksFor, compareBlocks, corrected, type Comparison } from '../linear/calibration';
import type { Homogenised } from '../linear/homogenise';
import { thinned } from '../linear/sub-volumes';
import type { TrialSolver } from '../linear/trials';
import { around, reachOf, studentFactor, type Part, type Reach } from './budget';

export type Measure = (moduli: Rows) => number[];

export const unsolved: Part = { reaches: null, method: 'Not estimated, since the trial solves gave no result.' };

export function ratiosOf(measure: Measure, moduli: Rows, base: Rows): number[] {
  const below = measure(base);
  return measure(moduli).map((value, position) => (below[position] > 0 ? value / below[position] : NaN));
}

/** Fine over coarse, for all blocks together but one. */
function pooledRatios(measure: Measure, { fine, coarse }: Comparison, without = -1): number[] {
  const total = (blocks: Rows[]): Rows =>
    squareMatrix(blocks[0].length, (row, column) =>
      sum(blocks.map((moduli, block) => (block === without ? 0 : moduli[row][column]))),
    );
  return ratiosOf(measure, total(fine), total(coarse));
}

/** The bias that the blocks show, widened by what leaving out each in turn does to it (the jackknife), and by `doubt`. */
function reachesOfBlocks(measure: Measure, blocks: Comparison, doubt: (ratio: number) => number): Reach[] {
  const count = blocks.fine.length;
  const partial = count > 1 ? blocks.fine.map((_, block) => pooledRatios(measure, blocks, block)) : [];
  return pooledRatios(measure, blocks).map((pooled, position) => {
    const ratio = pooled || 1;
    const squares = sum(partial.map((ratios) => Math.log((ratios[position] || ratio) / ratio) ** 2));
    const margin = Math.exp(studentFactor(count) * Math.sqrt(((count - 1) / count) * squares) + doubt(ratio));
    return reachOf([ratio / margin, ratio * margin]);
  });
}

/**
 * Blocks are cut free of their surroundings, so a part of what they find does not hold for the whole. Less is lost once the
 * rule matches them.
 */
const doubted = { calibrated: 0.25, plain: 0.5 };

export async function boxelPart(solved: Homogenised, solver: TrialSolver, measure: Measure): Promise<Part | undefined> {
  const { problem, calibration, record } = solved;
  const { cells, voxels } = record.grid;
  if (product(cells) === product(voxels)) return undefined;
  const advice = 'Choose smaller boxels, or solve a cropped part at full resolution.';
  if (calibration && record.grid.calibration) {
    if (product(record.grid.calibration.checkCells) === product(voxels))
      return { reaches: measure(solved.moduli).map(() => around(0)), method: 'The moduli are those of the voxels.' };
    const { fine, coarse, factors, gap, disagreement } = calibration;
    // If that part fell only in proportion to the boxel size, half the disagreement of two sizes would be left.
    const doubt = disagreement ? Math.max(...disagreement.map(Math.abs)) / 2 : doubted.calibrated * Math.abs(gap);
    const blocks = { fine, coarse: coarse.map((moduli) => corrected(moduli, factors)) };
    return {
      reaches: reachesOfBlocks(measure, blocks, () => doubt),
      method: `Calibrated on ${plural(fine.length, 'part')} at full resolution. Each is held against the others.`,
      advice,
    };
  }
  const placed = blocksFor(problem, cells);
  const blocks = await compareBlocks(solver, placed, { task: 'Checking the boxels', cells: placed.cells });
  if (blocks.fine.length === 0) return unsolved;
  return {
    reaches: reachesOfBlocks(measure, blocks, (ratio) => doubted.plain * Math.abs(Math.log(ratio))),
    method: `${plural(blocks.fine.length, 'part')} of ${formatSize(placed.regions[0].size)} voxels, solved at full resolution too.`,
    advice:
      problem.specimen.grid.poreMixing === 'calibrated' ? advice : `Set the mixing rules to calibrated. ${advice}`,
  };
}

/** An error that is proportional to the voxel size is as large as the change from doubling that size. */
export async function resolutionPart(solved: Homogenised, solver: TrialSolver, measure: Measure): Promise<Part> {
  const { problem, record, moduli } = solved;
  const { cells, voxels, calibration } = record.grid;
  const whole = thinned(wholeRegion(voxels));
  if (product(whole.step) === 1) return { reaches: null, method: 'Not estimated, since the scan has too few voxels.' };
  const task = 'Estimating the effect of the voxel size';
  let ratios: number[];
  if (product(cells) === product(voxels)) {
    const [doubled] = await solver.solve({ task, regions: [whole], boundary: problem.boundary });
    if (!doubled) return unsolved;
    ratios = ratiosOf(measure, doubled, moduli);
  } else {
    const placed = blocksFor(problem, calibration?.checkCells ?? cells);
    const blocks = await compareBlocks(solver, placed, { task, regions: placed.regions.map(thinned) });
    if (blocks.fine.length === 0) return unsolved;
    ratios = pooledRatios(measure, blocks);
  }
  return {
    reaches: ratios.map((ratio) => around(Number.isFinite(ratio) ? Math.min(1, Math.abs(ratio - 1)) : 0)),
    method: 'The change when only every second voxel is kept.',
    advice: 'Scan with finer voxels. Thin struts and narrow gaps need at least five across.',
  };
}
