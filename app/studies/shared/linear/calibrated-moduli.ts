// The moduli of a coarsened specimen, corrected by its calibration.
import { formatSize } from '../../../common/format';
import { product, type Triple } from '../../../common/geometry';
import { diagonal, multiply, type Rows } from '../../../mechanics/tensors';
import { calibratedReaches } from './block-scatter';
import { canCheckVoxels, corrected, type Calibration } from './calibration';
import { checkCells } from './check-grid';
import { extrapolate } from './extrapolation';
import type { Grids, GridSolution } from './grids';
import { correctionOf } from './revisions';
import type { SolveRecord } from './solve-record';
import type { TrialSolver } from './trials';

export interface CalibratedModuli {
  moduli: Rows;
  key: string;
  /** The solver's, on the grid of the check. */
  error: number;
  record: NonNullable<SolveRecord['grid']['calibration']>;
  disagreement?: number[];
  warnings: string[];
}

type Solved = GridSolution & { moduli: Rows };

interface Finding extends Pick<CalibratedModuli, 'disagreement'> {
  /** The whole specimen on a finer grid than its own. */
  check?: Solved;
  cells: Triple;
  factors: number[];
  /** Whether the check stopped before the slow modes of thin struts could show in the solver's estimate. */
  isEarly?: boolean;
}

/** Boxels that cannot vouch for each diagonal term this closely give way to the voxels. */
const mostDoubt = 0.03;
/** On the solver's estimate after an early stop. In bone, the true error is up to twice that estimate. */
const earlyStopMargin = 3;

async function checkOnFinerGrid(
  solution: Solved,
  calibration: Calibration,
  grids: Grids,
  trials: TrialSolver,
): Promise<Finding> {
  const [{ specimen, plan }, cells] = [trials.problem, checkCells(trials.problem)];
  if (cells === plan.cells) return { cells, factors: calibration.factors };
  grids.announce(solution.moduli, `from ${formatSize(plan.cells)} boxels`);
  const isExact = product(cells) === product(specimen.size);
  const rough = { task: 'Checking the boxels on a finer grid', accuracy: 2e-3 };
  const finer = await grids.solve(cells, isExact ? {} : calibration.mixing, { rough, start: solution });
  const [{ moduli }, factors] = [finer, calibration.factors.map(() => 1)];
  // A check that does not converge leaves the boxels' own result.
  if (!moduli) return { cells: plan.cells, factors };
  const found = { check: { ...finer, moduli }, cells, factors };
  if (isExact) return found;
  const { pooled } = correctionOf(finer.value);
  return { ...found, ...(await extrapolate(trials, calibration, solution.moduli, { cells, moduli, pooled })) };
}

/** Nothing, unless the boxels are in doubt and the voxels are within reach. */
async function checkOnVoxels(
  { check, cells, factors, disagreement }: Finding,
  calibration: Calibration,
  grids: Grids,
  { problem }: TrialSolver,
): Promise<Finding | undefined> {
  if (!check || !disagreement || !correctionOf(check.value).reachesVoxels || !canCheckVoxels(problem)) return undefined;
  const reaches = calibratedReaches(diagonal, { ...calibration, disagreement });
  if (reaches.flat().every((reach) => Math.abs(reach) <= mostDoubt)) return undefined;
  grids.announce(corrected(check.moduli, factors), `from ${formatSize(cells)} boxels`);
  const rough = { task: 'Checking the boxels at full resolution', accuracy: 5e-3 };
  const { moduli, ...voxels } = await grids.solve(problem.specimen.size, {}, { rough, start: check });
  if (!moduli) return undefined;
  return { check: { ...voxels, moduli }, cells: problem.specimen.size, factors: factors.map(() => 1), isEarly: true };
}

export async function correctModuli(
  solution: Solved,
  calibration: Calibration,
  grids: Grids,
  trials: TrialSolver,
): Promise<CalibratedModuli> {
  const [{ mixing }, { carried }] = [calibration, grids.paths];
  const first = await checkOnFinerGrid(solution, calibration, grids, trials);
  const found = (await checkOnVoxels(first, calibration, grids, trials)) ?? first;
  const { check, cells, factors, disagreement } = found;
  const error = Math.max(0, ...(check?.value.loads ?? []).map((load) => load.error ?? 0));
  return {
    moduli: multiply(carried, multiply(corrected((check ?? solution).moduli, factors), carried)),
    key: JSON.stringify([solution.key, check?.key, factors]),
    error: found.isEarly ? earlyStopMargin * error : error,
    disagreement,
    warnings: check && disagreement ? correctionOf(check.value).warnings : [],
    record: {
      rule: mixing.poreMixing === 'power' ? 'power' : (mixing.poreMixing ?? mixing.weakMaterials) ? 'blend' : 'bounds',
      exponent: mixing.exponent ?? 0,
      blocks: calibration.fine.length,
      checkCells: cells,
      factors,
      uncorrected: diagonal(solution.moduli),
    },
  };
}
