// The jobs of native/image/morphology. Lengths are in the unit of the spacing.
import type { Box, Triple } from '../common/geometry';
import type { Job, LinearField } from './jobs';

/** The phases to measure, as positions in a volume of classes. The position `outside` is the air around the specimen,
 * and the one after it the specimen beyond a region. */
export interface Selection {
  classes: string;
  wanted: number[];
  outside: number;
  spacing: Triple;
}

/** The columns of the table that `pores` writes. Its rows run from the largest pore to the smallest. */
export const poreMeasures = [
  ...['voxels', 'centreX', 'centreY', 'centreZ', 'long', 'middle', 'short', 'tilt', 'area', 'projectedArea'],
  ...['depth', 'gap', 'open', 'cut', 'voxelX', 'voxelY', 'voxelZ'],
] as const;

export interface MorphologyJobs {
  pores: Job<
    Selection & {
      diagonals: boolean;
      /** The axis of the load, along which pores are projected. */
      axis: number;
      /** Voxels along the edge of a cell of the porosity map, and the cells on each side that it is averaged over. */
      map: { edge: number; reach: number; output: string };
      numbers: string;
      table: string;
      scratch: string;
      /** Counts partial volumes, and writes a table of each pore's volume in voxels and its confidence. */
      fine?: { blend: string; sightings: string; table: string };
    },
    {
      count: number;
      /** For each axis and layer, the voxels in pores and in the specimen. */ profiles: Triple<[number, number][]>;
    },
    { fraction: number }
  >;
  /**
   * Writes two columns: the largest principal stress on each pore's wall, averaged over a ball of diameter `length`,
   * and the sum over its voxels of the strain along `axis` less `compliance` times the stress.
   */
  'pore-effect': Job<{
    field: LinearField;
    box: Box;
    numbers: string;
    count: number;
    axis: number;
    compliance: number[];
    length: number;
    scratch: string;
    output: string;
  }>;
  /** Copies a box of classes, with the voxels of some pores given to the class `into`. */
  'fill-pores': Job<{ classes: string; box: Box; numbers: string; pores: number[]; into: number; output: string }>;
  /** Writes the diameter of the largest ball within the selection that covers each voxel. */
  thickness: Job<Selection & { scratch: string; output: string }, { bounded: boolean }, { fraction: number }>;
  /** For each axis and layer, the voxels in the selection and in the specimen. */
  profiles: Job<Selection, Triple<[number, number][]>>;
  /** Counts the 256 patterns of 2 × 2 × 2 voxels inside the specimen. Bit a of a corner's number stands for axis a. */
  configurations: Job<Selection, { counts: number[]; area: number }>;
}
