// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { Rows } from '../../../mechanics/tensors';

export interface PhaseOrientations {
  name: string;
  source: 'table' | 'grains' | 'fibres' | 'particles';
  /** The mean of a ⊗ a by volume, with a the material's z axis (Advani and Tucker 1987). */
  tensor: Rows;
  /** Its eigenvalues, the largest first, with their directions. */
  principal: { share: number; direction: Triple }[];
  /** The z axes of the largest grains, or the commonest directions of the fibres. */
  poles: Triple[];
  /** Of grains. The diameter is that of a ball of their mean volume, or of a disc in a single slice. */
  grains?: { count: number; meanDiameter: number };
  /** Of fibres: 1 where they are straight and apart, and near 0 where the scan shows no direction. */
  clarity?: number;
}

export interface OrientationsResult {
  phases: PhaseOrientations[];
  region?: string;
  lengthUnit: LengthUnit;
  picture: { quantity: string; scale: ColourScale; through: Triple; filled: number };
}
