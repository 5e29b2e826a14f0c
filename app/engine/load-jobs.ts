// Load histories and their solves, as native/jobs/load_job.cpp reads and answers them. Tensors are six components.
import type { Triple } from '../common/geometry';
import type { Boundary, CellGrid, Job, Treatment } from './jobs';
import type { EngineLaw } from './law-jobs';

/** End values, reached linearly. */
export interface EngineSegment {
  /** The directions along which `strain` is prescribed. Across all of them, `stress` is. */
  held: number[][];
  strain: number[];
  stress: number[];
  steps: number;
  seconds: number;
  temperature?: number;
}

/** At finite strain, the upper triangles of F − I, with its shears halved, and of the nominal stress. */
export interface MeanState {
  strain: number[];
  stress: number[];
}

/** Means over one material. At finite strain the stress is Cauchy's. */
export interface PhaseState extends MeanState {
  fraction: number;
  plasticStrain: number;
  maxPlasticStrain: number;
  /** The share of the material that has flowed. */
  yielded: number;
  /** The least det F at any of its points; 1 at small strain. */
  leastVolumeRatio: number;
}

export interface EngineStep extends MeanState {
  time: number;
  temperature: number;
  /** At finite strain: Cauchy's. */
  trueStress?: number[];
  /** Passes through the preconditioner, failed attempts included. */
  iterations: number;
  newtonIterations: number;
  residual: number;
  /** Null for a material that no cell holds. */
  phases: (PhaseState | null)[];
}

export interface SnapshotFiles {
  records: string;
  displacements: string;
}

export type LoadScheme = 'hourglass' | 'rotated' | 'hex8' | 'staggered' | 'spectral';

export interface LoadModel {
  grid: CellGrid;
  laws: EngineLaw[];
  finite: boolean;
  /** The axis across a sheet in plane stress. */
  thinAxis?: number;
  boundary: Boundary;
  /** The axes along which the grid is joined to its mirror image before it is solved. */
  reflected: Triple<boolean>;
  scheme: LoadScheme;
  solver: 'newton' | 'basic';
  precision: 'single' | 'double';
  tolerance: number;
  maxIterations: number;
  /** How often a step may be halved. */
  mostCuts: number;
  /** At the start, where there is no stress. */
  temperature: number;
  path: EngineSegment[];
}

export interface LoadJobs {
  /** Stops at the first step that fails however it is cut. What it reached of that step is then the last. */
  load: Job<
    LoadModel & {
      /** By the number of the step, from 0. They share the file `index`. */
      snapshots: Record<number, SnapshotFiles>;
      index?: string;
      /** Written now and then. If it is there at the start, the run goes on from it. */
      checkpoint?: string;
    },
    {
      /** Of the last attempt, which was in `segment`. */
      status: 'converged' | 'iteration-limit' | 'inadmissible' | 'runaway';
      residual: number | null;
      segment: number;
      cuts: number;
      resumedAfter: number;
      /** If there were several. */
      ranks?: number;
      /** The instantaneous answer to a very small share of the first step. */
      elastic: MeanState | null;
      steps: EngineStep[];
      boxels: Record<Treatment, number>;
    },
    { step: EngineStep } | { iteration: number; residual: number | null }
  >;
}
