// Boxels that are calibrated beyond elasticity: parts of the specimen are loaded both at full resolution and coarsened.
import { Matrix, solve as solveLinear } from 'ml-matrix';
import { formatNumber, formatPercent, formatSize, plural } from '../../../common/format';
import { clamp, product, sum, type Triple } from '../../../common/geometry';
import type { Exponents } from '../../../engine/protocol/grid-jobs';
import { bulkShare } from '../linear/check-grid';
import { spreadBlocks, type Blocks } from '../linear/sub-volumes';
import type { FailureTest, FailureTrial, FailureTrials } from './trials';

/** The measures of the blocks whose solves both gave a result. */
export interface BlockPairs {
  fine: number[][];
  coarse: number[][];
}

export interface FailureCalibration extends BlockPairs {
  exponents: Exponents;
  /** How much the exponents make up for, as a logarithm, and as far as the range is to count it. */
  gap: number;
  size: Triple;
}

/** What results.json says of it. */
export interface CalibrationRecord {
  exponents: Exponents;
  blocks: number;
  /** Of each block, in voxels. */
  size: Triple;
  /** The largest share by which the coarsened blocks, all together, still miss their voxels. */
  misfit: number;
}

/** About right for round pores. For grids that only compare, and as a start. */
export const roughExponents: Exponents = { stiffness: 1, strength: 1, hardening: 0 };
export const volumeAverage: Exponents = { stiffness: 0, strength: 0, hardening: 0 };

const limits: Record<keyof Exponents, [number, number]> = {
  stiffness: [-0.7, 6],
  strength: [-0.7, 6],
  hardening: [-3, 3],
};
/** In the logarithm of a measure. */
const closeEnough = 0.004;
/** An exponent that moves its measure less than this stays where it is, and does not run wild. */
const leastSlope = 0.01;

/**
 * Struts and walls that a block cuts off bend more than in the whole, and boxels are too stiff in bending. The fit then
 * weakens them too much, so such a structure takes larger blocks, and more of their correction is doubted.
 */
const ofOpenStructure = { enlarged: 2, doubted: 2.5 };

export function isOpen({ specimen, solids }: FailureTest): boolean {
  const own = specimen.phases.filter((phase) => solids.includes(phase));
  return sum(own.map(({ voxels }) => voxels)) <= bulkShare * product(specimen.size);
}

export function blocksOf(test: FailureTest): Blocks {
  return spreadBlocks(test.specimen.size, test.cells, false, isOpen(test) ? ofOpenStructure.enlarged : 1);
}

/** Solves the blocks at full resolution, and in the other way that is given. */
export async function pairBlocks(
  trials: FailureTrials,
  other: Pick<FailureTrial, 'task'> & Partial<FailureTrial>,
): Promise<BlockPairs> {
  const shared = { regions: blocksOf(trials.test).regions, boundary: trials.blockBoundary };
  const fine = await trials.solve({ task: 'Loading parts of the scan at full resolution', ...shared });
  const coarse = await trials.solve({ ...shared, ...other });
  const both = (measures: number[] | null, block: number): measures is number[] =>
    Boolean(measures && fine[block] && coarse[block]);
  return { fine: fine.filter(both), coarse: coarse.filter(both) };
}

/** For each measure, the logarithm of the coarsened blocks over the fine ones. */
export function excessOf({ fine, coarse }: BlockPairs): number[] {
  const total = (blocks: number[][], measure: number): number => sum(blocks.map((block) => block[measure]));
  return (fine.at(0) ?? []).map((_, measure) => Math.log(total(coarse, measure) / total(fine, measure)));
}

/** Fits the exponents by Broyden's method. Nothing, if no block carries the load. */
export async function calibrateFailure(trials: FailureTrials): Promise<FailureCalibration | undefined> {
  const [{ fitted }, { cells, regions }] = [trials.test, blocksOf(trials.test)];
  const attempt = async (
    point: number[],
  ): Promise<BlockPairs & { exponents: Exponents; point: number[]; excess: number[] }> => {
    const exponents = { ...roughExponents };
    fitted.forEach((name, position) => (exponents[name] = Number(clamp(point[position], ...limits[name]).toFixed(3))));
    if (!fitted.includes('stiffness')) exponents.stiffness = exponents.strength;
    const pairs = await pairBlocks(trials, { task: 'Calibrating the boxels', cells, exponents });
    return {
      ...pairs,
      exponents,
      point: fitted.map((name) => exponents[name]),
      excess: excessOf(pairs).slice(0, fitted.length),
    };
  };
  const tried = [await attempt(fitted.map((name) => roughExponents[name]))];
  const slopes = Matrix.zeros(fitted.length, fitted.length);
  for (const moved of fitted.keys()) {
    const { point, excess } = tried[0];
    const next = await attempt(point.map((value, position) => value - (position === moved ? 0.7 : 0)));
    if (next.fine.length === 0 || excess.length === 0) return undefined;
    slopes.setColumn(
      moved,
      excess.map((value, measure) => (value - next.excess[measure]) / 0.7),
    );
  }
  const gapSlope = slopes.get(fitted.indexOf('strength'), fitted.indexOf('strength'));
  const misfit = ({ excess }: (typeof tried)[0]): number => (excess.length > 0 ? Math.hypot(...excess) : Infinity);
  for (let last = tried[0]; tried.length < 5 && misfit(last) > closeEnough;) {
    const normal = slopes
      .transpose()
      .mmul(slopes)
      .add(Matrix.eye(fitted.length).mul(leastSlope ** 2));
    const step = solveLinear(normal, slopes.transpose().mmul(Matrix.columnVector(last.excess))).to1DArray();
    const next = await attempt(last.point.map((value, position) => value - step[position]));
    const moved = Matrix.columnVector(next.point).sub(Matrix.columnVector(last.point));
    tried.push(next);
    if (next.fine.length === 0 || moved.norm() < 0.01) break;
    const surprise = Matrix.columnVector(next.excess).sub(Matrix.columnVector(last.excess)).sub(slopes.mmul(moved));
    slopes.add(surprise.mmul(moved.transpose()).div(moved.norm() ** 2));
    last = next;
  }
  const { fine, coarse, exponents } = tried.reduce((best, own) => (misfit(own) < misfit(best) ? own : best));
  const gap = Math.abs(gapSlope * exponents.strength) * (isOpen(trials.test) ? ofOpenStructure.doubted : 1);
  return { fine, coarse, exponents, gap, size: regions[0].size };
}

export function recordOf(calibration: FailureCalibration | undefined): CalibrationRecord | undefined {
  if (!calibration) return undefined;
  const { exponents, fine, size } = calibration;
  return {
    exponents,
    blocks: fine.length,
    size,
    misfit: Math.max(...excessOf(calibration).map((excess) => Math.abs(Math.expm1(excess)))),
  };
}

export function describeCalibration({ blocks, size, misfit, exponents }: CalibrationRecord): string {
  return (
    `The mixed boxels were weakened until ${plural(blocks, 'part')} of ${formatSize(size)} voxels matched their full resolution to ${formatPercent(Math.max(misfit, 1e-3), 1)}. ` +
    `A boxel's strength goes with its share of solid to the power of ${formatNumber(1 + exponents.strength, 2)}.`
  );
}

/** `wanted` says whether the rules of the grid asked for a calibration. */
export function calibrationWarnings(
  record: CalibrationRecord | undefined,
  wanted: boolean,
  { specimen, cells }: Pick<FailureTest, 'specimen' | 'cells'>,
): string[] {
  if (!wanted || product(cells) === product(specimen.size)) return [];
  if (!record)
    return [
      'The boxels could not be calibrated, since no part of the scan carries the load by itself. They are volume averages, which can be 20 % too strong. Compare with smaller boxels.',
    ];
  return record.misfit > 0.05
    ? [
        `The calibrated boxels still miss the voxels of the same parts by ${formatPercent(record.misfit, 2)}. They are too coarse for this structure. Choose smaller ones.`,
      ]
    : [];
}
