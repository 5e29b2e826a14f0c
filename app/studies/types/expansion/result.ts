// What the study adds to results.json.
import type { Rows } from '../../../mechanics/tensors';
import type { SolveRecord } from '../../shared/linear/solve-record';
import type { StressResult } from '../../shared/stress/stress-field';

export interface ExpansionResult extends SolveRecord {
  /** The strain of a warming by 1 K, free of mean stress. It is zero where the solid carries no load. */
  expansion: number[];
  stiffness: Rows;
  temperatureChange: number;
  /** Null if all solids expand alike, so that no stress arises. */
  residual: StressResult | null;
}
