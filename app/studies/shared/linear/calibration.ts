// Boxels that check themselves: parts of the specimen are solved both at full resolution and coarsened.
import { clamp, product, sum, type Triple } from '../../../common/geometry';
import { squareMatrix, type Rows } from '../../../mechanics/tensors';
import { memoryFor } from '../../core/grid';
import { mostCheckCells, bulkShare } from './check-grid';
import type { Mixing, Problem } from './problem';
import { spreadBlocks, type Blocks } from './sub-volumes';
import type { TrialSolver } from './trials';
import type { BoxelCounts } from '../../../engine/protocol/grid-jobs';

/** The blocks whose solves both converged. */
export interface Comparison {
  fine: Rows[];
  coarse: Rows[];
}

export interface Calibration extends Comparison {
  mixing: Mixing;
  /** For each load case, what remains between the coarsened blocks and the fine ones. */
  factors: number[];
  /** The logarithm of the volume average over the full resolution: how much the rule has to make up for. */
  gap: number;
  /** Where the whole was solved on a finer grid too. */
  disagreement?: number[];
}

/** A solid this many times softer than the stiffest mixes like a pore. */
const highContrast = 50;

/** The trace of each solid's moduli. Not a number for one that has no voxels. */
function stiffnessesOf({ solids, moduli }: Problem): number[] {
  return moduli.map((matrix, solid) => (solids[solid].voxels > 0 ? sum(matrix.map((row, at) => row[at])) : NaN));
}

/** The rules that await an exponent. Nothing, if the plain ones are to be used. */
export function rulesToCalibrate(problem: Problem): Mixing | undefined {
  const { specimen, plan, solids } = problem;
  if (product(plan.cells) === product(specimen.size)) return undefined;
  const sizes = stiffnessesOf(problem);
  const stiffest = Math.max(...sizes.filter(Number.isFinite));
  const weakMaterials = sizes.flatMap((size, solid) => (size * highContrast <= stiffest ? [solid + 1] : []));
  const solidShare = sum(solids.map(({ voxels }) => voxels)) / product(specimen.size) / (specimen.fill ?? 1);
  const porous = specimen.phases.some((phase) => phase.voxels > 0 && !solids.includes(phase));
  // Struts and walls need their direction. Pores in a bulk solid do as well without, and are solved far sooner.
  const poreMixing = solidShare > bulkShare && weakMaterials.length === 0 ? 'power' : 'calibrated';
  const rules: Mixing = {
    ...(porous && specimen.grid.poreMixing === 'calibrated' && { poreMixing }),
    ...(weakMaterials.length > 0 && specimen.grid.mixing === 'calibrated' && { mixing: 'calibrated', weakMaterials }),
  };
  return Object.keys(rules).length > 0 ? rules : undefined;
}

/** Where this share of the mixed boxels of solids holds more than one flat interface, they need a calibration. */
const mostTangled = 0.1;
/** Below this contrast of stiffness, even the volume average and the harmonic mean are close. */
const leastContrast = 1.5;

/** The same, once a solve with the plain rules has counted the boxels. */
export function rulesForAverages(problem: Problem, boxels: Partial<BoxelCounts>): Mixing | undefined {
  const { pure = 0, noNormal = 0, manyPhases = 0, thinWall = 0 } = boxels;
  const isTangled = noNormal + manyPhases + thinWall > mostTangled * (sum(Object.values(boxels)) - pure);
  const sizes = stiffnessesOf(problem).filter(Number.isFinite);
  const matters = isTangled && Math.max(...sizes) > leastContrast * Math.min(...sizes);
  return matters && problem.specimen.grid.mixing === 'calibrated' ? { mixing: 'calibrated' } : undefined;
}

/** Whether the whole may be solved at full resolution, should its boxels be in doubt. */
export function canCheckVoxels({ specimen: { size, grid }, plan }: Problem): boolean {
  return !grid.boxelsOnly && product(size) <= 8 * mostCheckCells && plan.bytesFor(size) <= memoryFor(grid);
}

export function blocksFor({ specimen, boundary }: Problem, cells: Triple): Blocks {
  return spreadBlocks(specimen.size, cells, boundary.kind === 'periodic');
}

/** Solves the blocks at full resolution, and in the other way that is given. */
export async function compareBlocks(
  solver: TrialSolver,
  { regions }: Blocks,
  other: Partial<Blocks> & { task: string; mixing?: Mixing },
): Promise<Comparison> {
  const boundary = { kind: 'mirror' } as const;
  const fine = await solver.solve({ task: 'Checking parts of the scan at full resolution', regions, boundary });
  const coarse = await solver.solve({ regions, boundary, ...other });
  const both = (moduli: Rows | null, block: number): moduli is Rows => Boolean(moduli && fine[block] && coarse[block]);
  return { fine: fine.filter(both), coarse: coarse.filter(both) };
}

/** For each load case, full resolution over coarsened. */
export function ratiosOf({ fine, coarse }: Comparison, order: number): number[] {
  return Array.from({ length: order }, (_, load) => {
    const total = (blocks: Rows[]): number => sum(blocks.map((moduli) => moduli[load][load]));
    return total(fine) > 0 && total(coarse) > 0 ? total(fine) / total(coarse) : NaN;
  });
}

/** Finds the exponent by the secant method. Nothing, if no block carries a load. */
export async function calibrate(solver: TrialSolver, rules: Mixing, cells: Triple): Promise<Calibration | undefined> {
  const blocks = blocksFor(solver.problem, cells);
  const attempt = async (exponent: number): Promise<Omit<Calibration, 'gap'> & { excess: number; along: number }> => {
    const mixing = { ...rules, exponent };
    const found = await compareBlocks(solver, blocks, { task: 'Calibrating the boxels', cells: blocks.cells, mixing });
    const ratios = ratiosOf(found, solver.problem.physics.loadNames.length);
    const known = ratios.filter(Number.isFinite);
    const excess = -sum(known.map(Math.log)) / known.length;
    // The moduli are nearly linear in this, which runs from 0 for the volume average to 1 for the laminate.
    const along = exponent / (exponent + 4);
    return { ...found, mixing, factors: ratios.map((ratio) => ratio || 1), excess, along };
  };
  const tried = [await attempt(0), await attempt(2)];
  const gap = tried[0].excess;
  // With few pores the exponent changes little, and would run wild to make up for the error of the solids.
  const matters = Math.abs(gap - tried[1].excess) > Math.abs(tried[1].excess) / 2;
  for (let step = 0; matters && step < 2 && Math.abs(tried[tried.length - 1].excess) > 0.01; step++) {
    const [earlier, last] = tried.slice(-2);
    const along = clamp(
      last.along - (last.excess * (last.along - earlier.along)) / (last.excess - earlier.excess),
      0,
      0.7,
    );
    if (!(Math.abs(along - last.along) > 0.005)) break;
    tried.push(await attempt(Number(((4 * along) / (1 - along)).toFixed(2))));
  }
  const best = tried
    .filter(({ excess }) => Number.isFinite(excess))
    .sort((left, right) => Math.abs(left.excess) - Math.abs(right.excess))
    .at(0);
  return best && { ...best, gap: Number.isFinite(gap) ? gap : 0 };
}

/** Scales each diagonal term by its factor, which keeps the matrix symmetric and positive. */
export function corrected(moduli: Rows, factors: number[]): Rows {
  return squareMatrix(moduli.length, (row, column) => moduli[row][column] * Math.sqrt(factors[row] * factors[column]));
}
