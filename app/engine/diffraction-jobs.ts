// The jobs of native/physics/diffraction. See the headers there.
import type { Triple } from '../common/geometry';
import type { Job } from './jobs';

/** Lengths are in voxels. It lies within the voxels from `first` up to, and without, `end`. */
export interface Defect {
  shape: 'box' | 'ellipsoid' | 'phase' | 'sheet';
  first: Triple;
  end: Triple;
  /** With engineering shear strains. */
  strain: number[];
  phase?: number;
  normal?: Triple;
  offset?: number;
  burgers?: Triple;
}

export interface DiffractionJobs {
  /** Writes three doubles a voxel, in voxels, and the voxels of the sheets. */
  eigenstrain: Job<
    {
      classes: string;
      defects: Defect[];
      stiffness: number[][];
      sampling: 'centres' | 'corners' | 'plain';
      aliases: number;
      patch: boolean;
      halfSlip: boolean;
      output: string;
      slipped: string;
    },
    { meanStrain: number[] }
  >;
  diffraction: Job<
    {
      displacements: string;
      classes: string;
      slipped?: string;
      reflection: Triple;
      drift: Triple;
      diffracts: boolean[];
      bins: Triple;
      decades?: number;
      output: string;
    },
    { profile: number[]; centre: Triple; decades: number; undersampled: number }
  >;
}
