// From the whole specimen in boxels of two sizes to its moduli at full resolution.
import { clamp, perAxis, sum, type Triple } from '../../../common/geometry';
import type { Rows } from '../../../mechanics/tensors';
import { blocksFor, compareBlocks, ratiosOf, type Calibration, type Comparison } from './calibration';
import type { TrialSolver } from './trials';

export interface Extrapolation {
  /** For each load case, on the moduli of the check. */
  factors: number[];
  /** For each load case, the logarithm of what the two boxel sizes differ by, once the blocks have corrected both. */
  disagreement: number[];
}

/** What a correction may be moved by, in its standard errors. */
const noiseWidth = 2;

function without({ fine, coarse }: Comparison, block: number): Comparison {
  const others = (blocks: Rows[]): Rows[] => blocks.filter((_, other) => other !== block);
  return { fine: others(fine), coarse: others(coarse) };
}

/**
 * A few small blocks make the correction of a single load case noisy. So each moves to the mean of all, as far as its
 * scatter allows when one block after another is left out (the jackknife). Returns those moves.
 */
function movesToMean(correctionsOf: (leftOut: number) => number[], blocks: number): number[] {
  const corrections = correctionsOf(-1);
  const known = corrections.filter(Number.isFinite);
  const partial = Array.from({ length: blocks }, (_, block) => correctionsOf(block));
  return corrections.map((correction, load) => {
    const squares = sum(partial.map((others) => (others[load] - correction) ** 2));
    const reach = noiseWidth * Math.sqrt(((blocks - 1) / blocks) * squares);
    const move = clamp(sum(known) / known.length - correction, -reach, reach);
    return Number.isFinite(move) ? move : 0;
  });
}

/**
 * What the blocks miss falls as the square of the boxel size, and is nothing at one voxel. So the whole, solved at two sizes,
 * shows how much of it is left at the smaller (Richardson 1911).
 */
export async function extrapolate(
  solver: TrialSolver,
  calibration: Calibration,
  own: Rows,
  check: { cells: Triple; moduli: Rows; pooled: boolean },
): Promise<Extrapolation> {
  const [{ specimen, plan }, { mixing, factors, fine }] = [solver.problem, calibration];
  const blocks = blocksFor(solver.problem, check.cells);
  const cells = perAxis((axis) => Math.max(1, Math.round((blocks.cells[axis] * plan.cells[axis]) / check.cells[axis])));
  const ownBlocks = await compareBlocks(solver, blocks, { task: 'Calibrating the boxels', cells, mixing });
  const ownRatios = ratiosOf(ownBlocks, own.length);
  const disagreement = factors.map((factor, load) => {
    const difference = Math.log((own[load][load] * ownRatios[load]) / (check.moduli[load][load] * factor));
    return Number.isFinite(difference) ? difference : 0;
  });
  const excess = (grid: Triple): number => sum(perAxis((axis) => (specimen.size[axis] / grid[axis]) ** 2 - 1));
  const left = Math.min(1, excess(check.cells) / (excess(plan.cells) - excess(check.cells)));

  // The logarithm of what the blocks add to the extrapolation of the whole alone.
  const correctionsOf = (leftOut: number): number[] => {
    const [smaller, larger] = [calibration, ownBlocks].map((found) => ratiosOf(without(found, leftOut), own.length));
    return smaller.map((ratio, load) => (1 + left) * Math.log(ratio) - left * Math.log(larger[load]));
  };
  const isPaired = ownBlocks.fine.length === fine.length;
  const moves = check.pooled && isPaired ? movesToMean(correctionsOf, fine.length) : factors.map(() => 0);
  return {
    factors: factors.map((factor, load) => factor * Math.exp(moves[load] - left * disagreement[load])),
    disagreement,
  };
}
