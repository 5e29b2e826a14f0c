// What blocks that were solved in two ways say of the error of the whole.
import { sum } from '../../../common/geometry';
import { squareMatrix, type Rows } from '../../../mechanics/tensors';
import type { Reach } from '../../core/error-budget';
import { reachOf, studentFactor } from '../budget/budget';
import { corrected, type Calibration, type Comparison } from './calibration';

export type Measure = (moduli: Rows) => number[];

export function ratiosOf(measure: Measure, moduli: Rows, base: Rows): number[] {
  const below = measure(base);
  return measure(moduli).map((value, position) => (below[position] > 0 ? value / below[position] : NaN));
}

/** Fine over coarse, for all blocks together but one. */
export function pooledRatios(measure: Measure, { fine, coarse }: Comparison, without = -1): number[] {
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

export function plainReaches(measure: Measure, blocks: Comparison): Reach[] {
  return reachesOfBlocks(measure, blocks, (ratio) => doubted.plain * Math.abs(Math.log(ratio)));
}

export function calibratedReaches(measure: Measure, calibration: Omit<Calibration, 'mixing'>): Reach[] {
  const { fine, coarse, factors, gap, disagreement } = calibration;
  // If that part fell only in proportion to the boxel size, half the disagreement of two sizes would be left.
  const doubt = disagreement ? Math.max(...disagreement.map(Math.abs)) / 2 : doubted.calibrated * Math.abs(gap);
  return reachesOfBlocks(measure, { fine, coarse: coarse.map((moduli) => corrected(moduli, factors)) }, () => doubt);
}
