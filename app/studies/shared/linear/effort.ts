// The work that a linear study usually takes. The figures are round means over scans of rock, cement and castings.
import { product, type Triple } from '../../../common/geometry';
import type { LinearInputs } from './inputs';

export interface Workload {
  voxels: Triple;
  cells: Triple;
  porous: boolean;
  contrast: number;
  /** The elastic passes that one iteration of every load case takes. */
  weight: number;
}

/** Pores converge like solids of about this contrast. */
const contrastOfPores = 30;
/** A load case starts and ends with the work of this many iterations. */
const overhead = 3;

/** In passes of an elastic iteration over the cells. */
export function likelyPasses({ tolerance, errorBudget }: LinearInputs, workload: Workload): number {
  const { voxels, cells, porous, contrast, weight } = workload;
  const difficulty = Math.sqrt(Math.min(1000, Math.max(contrast, porous ? contrastOfPores : 1)));
  const iterations =
    tolerance === undefined ? 3 + 1.2 * difficulty : 1 - (porous ? 1.4 : 0.9) * Math.log10(tolerance) * difficulty;
  const isCalibrated = porous && product(cells) < product(voxels);
  // The checks solve parts and copies whose size has a limit.
  const checked = Math.min(product(voxels), 128 ** 3) * weight * ((isCalibrated ? 40 : 0) + (errorBudget ? 10 : 0));
  const fields = 4 * product(voxels);
  return (iterations + overhead) * weight + (checked + fields) / product(cells);
}
