// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { LocalLoadInputs } from './inputs';
import type { Kernel } from './kernel';
import type { LocalLoadPlan } from './plan';

/** Lengths are in the scan's unit. */
export interface LocalLoadResult extends Pick<LocalLoadInputs, 'shape' | 'solver' | 'negligible'> {
  scheme: LocalLoadPlan['scheme'];
  centre: Triple;
  radius: number;
  /** Of the norm of the strain. */
  peakStrain: number;
  /** Its root mean square over the solid of each shell, as a share of the peak. A shell starts at its radius. */
  decay: { radius: number; strain: number; cells: number }[];
  /** Beyond this it stays negligible. Null if it never does. */
  rveRadius: number | null;
  /** From the centre to the nearest face. */
  room: number;
  shifts: number;
  /** For each load, at each of its shifts. */
  iterations: number[];
  kernel: Kernel | null;
  lengthUnit: LengthUnit;
  scale: ColourScale;
}
