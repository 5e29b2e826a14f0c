// What the study adds to results.json.
import type { Triple } from '../../../common/geometry';
import type { CurvePoint } from './curve';
import type { ContrastInputs } from './inputs';

export interface ContrastResult extends Pick<ContrastInputs, 'property' | 'direction' | 'series' | 'scheme'> {
  phase: string;
  matrix: string;
  /** Young's modulus or the conductivity of the matrix. */
  matrixProperty: number;
  cells: Triple;
  /** Of the diagonal term along the direction over the matrix's, in the variable of the series. */
  coefficients: number[];
  curve: CurvePoint[];
  /** At the phase's own material. Null beyond the curve. */
  given: CurvePoint | null;
  /** Null without a measured value, or beyond the curve. `sensitivity` is the ratio of relative changes. */
  explained: (CurvePoint & { measured: number; phaseProperty: number; sensitivity: number }) | null;
  iterations: number[];
}
