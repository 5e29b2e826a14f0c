// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { Structure } from '../../../imaging/stereology';

/** Of the local diameters, by volume. */
export interface Diameters {
  mean: number;
  deviation: number;
  max: number;
  /** The middles of even classes, and their shares of the volume. */
  histogram: [diameter: number, share: number][];
}

export interface ThicknessResult extends Diameters, Structure {
  phase: string;
  region?: string;
  fraction: number;
  /** The same for the rest of the specimen. Null if there is none. */
  spacing: Diameters | null;
  lengthUnit: LengthUnit;
  scale: ColourScale;
  middle: Triple;
}
