// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { ErrorBudget } from '../../core/error-budget';
import type { Percentiles } from '../../shared/particles/distribution';

/** A diameter, and the share that lies below it. */
export type Curve = [diameter: number, share: number][];

export interface Intrusion {
  /** For ever smaller throats: the pressure in MPa, null without a voxel size, and the share of the pores that is filled. */
  steps: { diameter: number; pressure: number | null; filled: number }[];
  /** The throat at which half of what can be reached is filled. */
  medianDiameter: number | null;
  contactAngle: number;
}

export interface PoreNetwork {
  /** The diameters of the largest balls within whole pores, and of those that pass between two, by number. */
  bodies: Percentiles & { curve: Curve };
  throats: Percentiles & { curve: Curve; count: number };
  intrusion: Intrusion;
}

/** The percentiles are of the equal-volume diameters of whole particles, by number. They are null without any. */
export interface ParticlesResult extends Percentiles {
  phase: string;
  region?: string;
  lengthUnit: LengthUnit;
  sensitivity: number;
  corrections: number;
  /** With those that the scan cuts. */
  count: number;
  whole: number;
  byVolume: Percentiles;
  curves: { byNumber: Curve; byVolume: Curve };
  /** The medians over whole particles. A single slice has no sphericity. */
  shape: { sphericity: number | null; aspect: number | null; neighbours: number | null };
  /** The share of the phase that lies in specks too small to be counted. */
  specks: number;
  /** Null unless the phase is empty. */
  pores: PoreNetwork | null;
  errorBudget: ErrorBudget;
  picture: { scale: ColourScale; through: Triple; filled: number };
}
