// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { Triple } from '../../../common/geometry';
import type { DiffractionInputs } from './inputs';
import type { Tail } from './profile';

/** Reciprocal lengths are in 1/nm, without a factor 2π. */
export interface DiffractionResult extends Pick<DiffractionInputs, 'reflection' | 'operator' | 'patch'> {
  crystal: string;
  /** The id of the study that gave the displacements, if defects did not. */
  source: string | null;
  /** G in the axes of the scan, and how far the mean strain moves the peak from it. */
  vector: Triple;
  shift: Triple;
  /** The intensity on each plane across G, whose sum is the share of the voxels that diffract. */
  profile: { offset: number[]; intensity: number[]; unfolded: number[] | null };
  /** The mean offset, and the area of the profile over its height. */
  centre: number;
  breadth: number;
  tail: Tail | null;
  /** G·b of each loop. */
  contrasts: number[];
  picture: { scale: ColourScale; through: Triple };
}
