// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { Triple } from '../../../common/geometry';
import type { EstimateName } from '../../../mechanics/porous-strength';
import * as loads from './loads';
import type { StrengthSurface } from './surface';
import type { ErrorBudget } from '../../core/error-budget';
import type { CalibrationRecord } from '../../shared/failure/calibration';

export interface StrengthResult {
  load: loads.NamedLoad;
  /** The named stress times this is the limit load. For a strain rate it is the power dissipated in each volume. */
  factor: number;
  /** The same from the dissipation of the mechanism, where `factor` is from its stresses. */
  kinematicFactor: number;
  /** At collapse. The strain rate has unit norm, and is normal to the strength surface. */
  stress: number[];
  strainRate: number[];
  /** For one von Mises solid with pores. `factors` are those of the named stress. */
  estimates: { porosity: number; yieldStress: number; factors: Record<EstimateName, number> | null } | null;
  surface: StrengthSurface | null;
  boundary: string;
  operator: string;
  iterations: number[];
  cells: Triple;
  calibration?: CalibrationRecord;
  /** Its range is that of `factor`. */
  errorBudget: ErrorBudget | null;
  picture: { scale: ColourScale; through: Triple } | null;
}
