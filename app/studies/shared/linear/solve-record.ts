import type { Triple } from '../../../common/geometry';
import type { Treatment } from '../../../engine/protocol/grid-jobs';
import type { GridSettings } from '../../core/grid';
import type { Faces } from './faces';
import type { LinearInputs } from './inputs';
import type { SchemeName, SolverName } from './methods';
import type { Precision } from './plan';

/** The keys that every linear result has. Arrays have an entry for each load case, 0 where none was needed. */
export interface SolveRecord extends Pick<
  LinearInputs,
  'boundary' | 'axis' | 'platens' | 'hourglass' | 'nyquist' | 'aliases'
> {
  scheme: SchemeName;
  solver: SolverName;
  /** Of conjugate gradients. */
  preconditioner: 'fft' | 'multigrid';
  precision: Precision;
  /** If there were several. */
  ranks?: number;
  iterations: number[];
  residuals: number[];
  /** The solver's own estimate, relative to the result. It says nothing of the voxels or the segmentation. */
  estimatedError: number;
  history: number[][];
  /** A cell that is the same along x, y and z needs a third of the solves. The other load cases are turned copies. */
  symmetry?: 'cyclic';
  grid: Omit<GridSettings, 'boxel'> & {
    voxels: Triple;
    boxel: Triple;
    cells: Triple;
    boxels: Partial<Record<Treatment, number>>;
    /** The moduli are those of `checkCells`, times `factors`. The boxels alone gave `uncorrected` on the diagonal. */
    calibration?: {
      rule: 'power' | 'blend' | 'bounds';
      exponent: number;
      blocks: number;
      checkCells: Triple;
      factors: number[];
      uncorrected: number[];
    };
  };
  connectivity: { spanningPieces: number; looseIslands: number; looseFraction: number };
  /** Where the elements lock: the hourglass control with which they would not. */
  unlockedHourglass?: number;
  faces: Faces;
}
