// The moduli of a coarsened specimen, corrected by its calibration.
import { formatSize } from '../../common/format';
import { product } from '../../common/geometry';
import { multiply, type Rows } from '../../mechanics/tensors';
import { checkCells, corrected, type Calibration } from './calibration';
import { extrapolate } from './extrapolation';
import type { Grids, GridSolution } from './grids';
import type { SolveRecord } from './homogenise';
import type { TrialSolver } from './trials';

export interface CalibratedModuli {
  moduli: Rows;
  key: string;
  /** The solver's, on the grid of the check. */
  error: number;
  record: NonNullable<SolveRecord['grid']['calibration']>;
  disagreement?: number[];
}

export async function correctModuli(
  solution: GridSolution & { moduli: Rows },
  calibration: Calibration,
  grids: Grids,
  trials: TrialSolver,
): Promise<CalibratedModuli> {
  const { specimen, plan } = trials.problem;
  const [{ mixing }, { carried }, cells] = [calibration, grids.paths, checkCells(trials.problem)];
  const isExact = product(cells) === product(specimen.size);
  const rough = { task: 'Checking the boxels on a finer grid', accuracy: 2e-3 };
  if (cells !== plan.cells) grids.announce(solution.moduli, `from ${formatSize(plan.cells)} boxels`);
  const finer =
    cells === plan.cells ? undefined : await grids.solve(cells, isExact ? {} : mixing, { rough, start: solution });
  // A check that does not converge leaves the boxels' own result.
  const check = finer?.moduli && { ...finer, cells, moduli: finer.moduli, pooled: 'revision' in finer.value };
  const extrapolated = check && !isExact ? await extrapolate(trials, calibration, solution.moduli, check) : undefined;
  const factors = extrapolated?.factors ?? calibration.factors.map((factor) => (finer ? 1 : factor));
  return {
    moduli: multiply(carried, multiply(corrected((check ?? solution).moduli, factors), carried)),
    key: JSON.stringify([solution.key, check?.key, factors]),
    error: Math.max(0, ...(check?.value.loads ?? []).map(({ error }) => error ?? 0)),
    disagreement: extrapolated?.disagreement,
    record: {
      rule: mixing.poreMixing === 'power' ? 'power' : 'blend',
      exponent: mixing.exponent ?? 0,
      blocks: calibration.fine.length,
      checkCells: check?.cells ?? plan.cells,
      factors,
      uncorrected: solution.moduli.map((row, entry) => row[entry]),
    },
  };
}
