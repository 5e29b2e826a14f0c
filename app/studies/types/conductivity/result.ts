// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { Triple } from '../../../common/geometry';
import type { Rows } from '../../../mechanics/tensors';
import type { ErrorBudget } from '../../core/error-budget';
import type { Mixture } from '../../shared/linear/bounds';
import type { SolveRecord } from '../../shared/linear/solve-record';

export interface SpecimenConductivity {
  apparentConductivity: number;
  /** The mean conductivity of the phases over the apparent one. Null where nothing flows. */
  tortuosity: number | null;
}

export type ConductivityResult = SolveRecord &
  ({ conductivity: Rows; mixture: Mixture } | SpecimenConductivity) & {
    /** The flux over its mean across the whole section. Null where nothing flows along the direction. */
    flux: { direction: string; nearPeak: number; max: number; hottestVoxel: Triple; scale: ColourScale } | null;
    errorBudget: ErrorBudget | null;
  };
