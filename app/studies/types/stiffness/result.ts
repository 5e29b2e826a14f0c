// What the study adds to results.json.
import type { EngineeringConstants } from '../../../mechanics/engineering-constants';
import type { Rows } from '../../../mechanics/tensors';
import type { ErrorBudget } from '../../core/error-budget';
import type { Mixture } from '../../shared/linear/bounds';
import type { SolveRecord } from '../../shared/linear/solve-record';
import type { LoadResult } from '../../shared/stress/stress-field';

export interface MaterialStiffness {
  stiffness: Rows;
  engineering: EngineeringConstants;
  /** What its bounds follow from. */
  mixture: Mixture;
}

export interface SpecimenStiffness {
  /** The force over the mean section, pores included, and over the strain between the platens. */
  apparentModulus: number;
  area: number;
  length: number;
  /** Under the study's load. Null if the voxel size is unknown. */
  force: number | null;
  displacement: number | null;
}

export type StiffnessResult = SolveRecord &
  (MaterialStiffness | SpecimenStiffness) & {
    /** Null where the specimen cannot carry the load. */
    load: LoadResult | null;
    errorBudget: ErrorBudget | null;
  };
