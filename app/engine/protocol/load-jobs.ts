// Load histories and their solves. Tensors are six components.
import type { Triple } from '../../common/geometry';
import type { SnapshotFiles } from './field-jobs';
import type { Boundary, BoxelCounts, CellGrid, Grading } from './grid-jobs';
import type { Int, Precision, SharedJob, Voigt } from './job';
import type { SolidLaws } from './law-jobs';
import type { PartCase } from './part-jobs';

/** End values, reached linearly. */
export interface EngineSegment {
  /** The directions along which `strain` is prescribed. Across all of them, `stress` is. */
  held: Voigt[];
  strain: Voigt;
  stress: Voigt;
  steps: Int;
  seconds: number;
  temperature?: number;
}

/** At finite strain, the upper triangles of F − I, with its shears halved, and of the nominal stress. */
export interface MeanState {
  strain: Voigt;
  stress: Voigt;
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
  trueStress?: Voigt;
  /** Passes through the preconditioner, failed attempts included. */
  iterations: Int;
  newtonIterations: Int;
  residual: number;
  /** Null for a material that no cell holds. */
  phases: (PhaseState | null)[];
}

export type LoadScheme = 'hourglass' | 'rotated' | 'hex8' | 'staggered' | 'spectral';

export interface LoadHistory {
  /** At the start, where there is no stress. */
  temperature: number;
  path: EngineSegment[];
}

export interface ReflectedGrid {
  grid: CellGrid;
  /** The axes along which the grid is joined to its mirror image before it is solved. */
  reflected: Triple<boolean>;
}

/**
 * The fixtures and loads of a part, on a volume of materials that the cells cover. Its paths and steps are no tensors.
 * The first entry is for the fixtures that move, and the second for the loads. A stress of 1 is the given load, or the
 * force that the given displacement takes while the part is elastic; a strain of 1 is the displacement of that state.
 */
export interface PartOnCells {
  conditions: PartCase;
  volume: string;
  spacing: Triple;
}

/** What those multiples are of. */
export interface PartWorks {
  /** In N·mm: that of the fixtures that move, that of the loads, and that of the loads on the fixtures' deformation. */
  moved: number;
  loaded: number;
  coupling: number;
  /** In N: the size of the loads' resultant, and the sum of the sizes of their nodal forces. */
  resultant: number;
  spread: number;
}

export interface LoadModel extends LoadHistory, ReflectedGrid, SolidLaws {
  finite: boolean;
  boundary: Boundary;
  scheme: LoadScheme;
  solver: 'newton' | 'basic';
  precision: Precision;
  tolerance: number;
  maxIterations: Int;
  /** How often a step may be halved. */
  mostCuts: Int;
  /** Weakens the boxels with pores. */
  grading?: Grading;
  /** Whether the multigrid preconditions the steps of a run in one process. That of a part always does. */
  multigrid?: boolean;
  part?: PartOnCells;
}

/**
 * What a checkpoint holds of the run so far.
 * @public Only the engine reads it.
 */
export interface LoadCheckpoint {
  elastic: MeanState | null;
  steps: EngineStep[];
}

export interface LoadJobs {
  /** Stops at the first step that fails however it is cut. What it reached of that step is then the last. */
  load: SharedJob<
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
      segment: Int;
      cuts: Int;
      resumedAfter: Int;
      /** If there were several. */
      ranks?: Int;
      /** The instantaneous answer to a very small share of the first step. */
      elastic: MeanState | null;
      steps: EngineStep[];
      boxels: BoxelCounts;
      works?: PartWorks;
    },
    { step: EngineStep } | { iteration: Int; residual: number | null }
  >;
}
