// What the study adds to results.json.
import type { Triple } from '../../../common/geometry';
import type { Readings, SolveState } from '../../../engine/protocol/linear-jobs';
import type { MethodChoice } from '../../shared/linear/methods';
import type { Precision } from '../../shared/linear/plan';
import type { CompareInputs } from './inputs';

export interface Trace {
  status: SolveState['status'];
  /** The diagonal term of the moduli along the direction. Null unless the method converged. */
  modulus: number | null;
  /** One for each iteration. */
  history: (Readings & { residual: number })[];
}

export interface ComparedMethod extends MethodChoice, Omit<Trace, 'status'> {
  status: Trace['status'] | 'refused';
  /** Why it was refused. */
  reason?: string;
  precision?: Precision;
  /** The scheme's own solution, which errors are measured from. Null if that did not converge either. */
  reference: number | null;
}

export interface CompareResult extends Pick<CompareInputs, 'property' | 'direction' | 'boundary' | 'tolerance'> {
  cells: Triple;
  methods: ComparedMethod[];
  /** For each method. */
  iterations: number[];
}
