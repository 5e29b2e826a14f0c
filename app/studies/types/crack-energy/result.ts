// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { Triple } from '../../../common/geometry';

export interface Cut {
  normal: Triple;
  /** For each projected area, in N/mm. */
  energy: number;
  /** The largest flow found, and the cost of the cheapest cut found. */
  lower: number;
  upper: number;
}

export interface CrackEnergyResult extends Cut {
  boundary: string;
  /** That of a flat crack at a random place. */
  flatMean: number;
  /** All the normals that were tried, the named one first. */
  cuts: Cut[];
  weakest: Cut;
  iterations: number[];
  cells: Triple;
  /** Null where the solid is parted already. */
  picture: { scale: ColourScale; through: Triple } | null;
}
