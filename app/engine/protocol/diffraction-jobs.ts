// The jobs of native/physics/diffraction. See the headers there.
import type { Triple } from '../../common/geometry';
import type { Extent, Int, Job, Moduli, Voigt } from './job';

/** Lengths are in voxels. It lies within the voxels from `first` up to, and without, `end`. */
export interface Defect {
  shape: 'box' | 'ellipsoid' | 'phase' | 'sheet';
  first: Extent;
  end: Extent;
  /** With engineering shear strains. */
  strain: Voigt;
  phase?: Int;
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
      stiffness: Moduli;
      sampling: 'centres' | 'corners' | 'plain';
      aliases: Int;
      patch: boolean;
      halfSlip: boolean;
      output: string;
      slipped: string;
    },
    { meanStrain: Voigt }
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
