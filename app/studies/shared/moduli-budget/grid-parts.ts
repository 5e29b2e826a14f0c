// The errors of the boxels and of the voxels themselves.
import { formatSize, plural } from '../../../common/format';
import { product, wholeRegion } from '../../../common/geometry';
import { around, unsolved, type Part } from '../budget/budget';
import { calibratedReaches, plainReaches, pooledRatios, ratiosOf, type Measure } from '../linear/block-scatter';
import { blocksFor, compareBlocks } from '../linear/calibration';
import type { Homogenised } from '../linear/homogenise';
import { thinned } from '../linear/sub-volumes';
import type { TrialSolver } from '../linear/trials';

export async function boxelPart(solved: Homogenised, solver: TrialSolver, measure: Measure): Promise<Part | undefined> {
  const { problem, calibration, record } = solved;
  const { cells, voxels } = record.grid;
  if (product(cells) === product(voxels)) return undefined;
  const advice = 'Choose smaller boxels, or solve a cropped part at full resolution.';
  if (calibration && record.grid.calibration) {
    if (product(record.grid.calibration.checkCells) === product(voxels))
      return { reaches: measure(solved.moduli).map(() => around(0)), method: 'The moduli are those of the voxels.' };
    return {
      reaches: calibratedReaches(measure, calibration),
      method: `Calibrated on ${plural(calibration.fine.length, 'part')} at full resolution. Each is held against the others.`,
      advice,
    };
  }
  const placed = blocksFor(problem, cells);
  const blocks = await compareBlocks(solver, placed, { task: 'Checking the boxels', cells: placed.cells });
  if (blocks.fine.length === 0) return unsolved;
  return {
    reaches: plainReaches(measure, blocks),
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
