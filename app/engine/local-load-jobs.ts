// The jobs of native/physics/local_load. See the headers there.
import type { Triple } from '../common/geometry';
import type { PlainGrid } from './crack-jobs';
import type { Job } from './jobs';

export interface BodyLoad {
  shape: 'dipole' | 'compact' | 'sine';
  /** In the unit of the spacing. */
  radius: number;
  moment: number[][];
  normal: Triple;
}

export interface Bond {
  offset: Triple;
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
      moduli: number[][][];
      phases: number[];
      scheme: 'hex8' | 'spectral';
      solver: 'basic' | 'strains' | 'displacements';
      tolerance: number;
      maxIterations: number;
      load: BodyLoad;
      centres: Triple[];
      window: Triple;
      output: string;
      /** For the fields of the first centre, whose decay is then measured too. */
      maps?: string[];
    },
    { converged: boolean; iterations: number[]; residual: number | null; decay?: Decay },
    { fraction: number }
  >;
  'kernel-sums': Job<{ average: string; bonds: Bond[]; periodic: Triple<boolean>; stride: number }, number[][]>;
}
