// The jobs of native/physics/local_load. See the headers there.
import type { Triple } from '../../common/geometry';
import type { PlainGrid } from './grid-jobs';
import type { Advance, Extent, Fixed, Index, Int, Job, Matrix3, Unbounded } from './job';

export interface BodyLoad {
  shape: 'dipole' | 'compact' | 'sine';
  /** In the unit of the spacing. */
  radius: number;
  moment: Matrix3;
  normal: Triple;
}

export interface Bond {
  offset: Extent;
  direction: Triple;
  weights: number[];
}

export interface Decay {
  squares: number[];
  counts: number[];
  peak: number;
}

export interface LocalLoadJobs {
  /** Solves the load about each cell of `centres`, up to the first that does not converge, and writes their average. */
  'local-load': Job<
    {
      grid: PlainGrid;
      moduli: Unbounded[][][];
      phases: Int[];
      scheme: 'hex8' | 'spectral';
      solver: 'basic' | 'strains' | 'displacements';
      tolerance: number;
      maxIterations: Int;
      load: BodyLoad;
      centres: Extent[];
      window: Extent;
      output: string;
      /** For the fields of the first centre, whose decay is then measured too. */
      maps?: Fixed<string, 4>;
    },
    { converged: boolean; iterations: Int[]; residual: number | null; decay?: Decay },
    Advance
  >;
  'kernel-sums': Job<{ average: string; bonds: Bond[]; periodic: Triple<boolean>; stride: Index }, number[][]>;
}
