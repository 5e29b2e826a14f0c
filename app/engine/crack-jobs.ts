// The jobs of cracks and strength, as native/jobs/limit_jobs.cpp and fracture_job.cpp read them. In mm, MPa and s.
import type { Box, Triple } from '../common/geometry';
import type { Job } from './jobs';
import type { EngineLaw } from './law-jobs';
import type { EngineSegment, MeanState } from './load-jobs';

/** Each cell takes the material that fills most of it. In the volume, 0 is empty space and i + 1 is material i. */
export interface PlainGrid {
  volume: string;
  spacing: Triple;
  cells: Triple;
}

export interface Faces {
  kind: 'periodic' | 'mirror' | 'bonded' | 'sliding';
  axis?: number;
}

/** The crack energy for a normal along the axis, and for one across it. */
export interface Resistance {
  along: number;
  across: number;
  axis: Triple;
}

/** The limits of the mean stress and of the deviator's norm. One that is left out is infinite. */
export interface StrengthDomain {
  pressure?: number;
  shear?: number;
}

/** Mandel vectors. The direction has unit length. */
export interface LimitLoading {
  direction: number[];
  isStress: boolean;
  held?: number[];
}

/** Two estimates of one value: from the flow or the stress, and from the cut or the mechanism. */
export interface Bracket {
  converged: boolean;
  iterations: number;
  residual: number | null;
  dual: number;
  primal: number;
}

export interface SplittingEvent {
  load: number;
  iteration: number;
  residual: number | null;
  error: number | null;
}

interface Splitting {
  grid: PlainGrid;
  boundary: Faces;
  tolerance?: number;
  maxIterations: number;
  /** For the field of the first load. */
  output?: string;
}

export type Collapse = Bracket & { stress: number[]; rate: number[]; unbounded: boolean };

/** Its openings are lengths. `members` says which materials meet in it. */
export interface EngineInterface {
  members: boolean[];
  strength: number;
  shearStrength: number;
  onset: number;
  failure: number;
  rate: number;
  exponent: number;
}

/** Lists have an entry for each material. A crack energy or a threshold of zero never breaks. */
export type CrackModel =
  | { kind: 'phase-field'; hasThreshold: boolean; phases: { crackEnergy: number; length: number }[] }
  | { kind: 'gradient-damage'; thresholds: number[]; coupling: number; length: number }
  | {
      kind: 'decohesion';
      /** For each material, the first of those that it has no boundary with, from 1. Left out, that is itself. */
      bodies?: number[];
      interfaces: EngineInterface[];
      strengths: (number | null)[];
      thickness: number;
      length: number;
    };

export interface FractureStep extends MeanState {
  time: number;
  /** By the cracks so far, for each volume. */
  dissipated: number;
  /** The largest of any cell. */
  damage: number;
  iterations: number;
  passes: number;
  /** Whether it ends a step of the path. The others were put in between. */
  onPath: boolean;
}

export interface FractureSettings {
  boundary: Faces;
  laws: EngineLaw[];
  model: CrackModel;
  path: EngineSegment[];
  tolerance: number;
  doublePrecision: boolean;
  damageStep: number;
  partedBelow: number;
  maxIterations: number;
  maxSteps: number;
  /** The most steps that keep their fields. */
  frames: number;
}

export interface CrackJobs {
  /** Writes the materials of the cells, less a notch of voxels and the pieces that no load reaches. */
  'crack-cells': Job<{ grid: PlainGrid; boundary: Faces; notch?: Box; output: string }, { windings: Triple[][] }>;
  /**
   * The grid's cells must be its voxels. It writes into the folder: damage-N.nrrd and stress-N.nrrd for each of the
   * `frames`, broken.nrrd and facets.nrrd as native/physics/fracture/crack_model.h states them, and a checkpoint to go on from.
   */
  fracture: Job<
    FractureSettings & { grid: PlainGrid; folder: string },
    {
      status: 'finished' | 'parted' | 'step-limit' | 'not-converged';
      residual: number | null;
      steps: FractureStep[];
      frames: number[];
      facets: number;
      /** The offset of the cell that broke first, or −1. */
      origin: number;
      resumedAfter: number;
      /** If there were several. */
      ranks?: number;
    },
    { step: FractureStep }
  >;
  /** The nonlocal damage of a periodic row of unit cells. A kind of −1 lies outside the bands. */
  'smooth-damage': Job<{ damage: number[]; kinds: number[]; length: number }, number[]>;
  /** Both stop at the first load that does not converge. */
  'minimum-cut': Job<Splitting & { resistances: Resistance[]; normals: Triple[] }, Bracket[], SplittingEvent>;
  'limit-load': Job<
    Splitting & { domains: StrengthDomain[]; operator: string; penalty?: number; loads: LimitLoading[] },
    Collapse[],
    SplittingEvent
  >;
  /** The nearest admissible flow through the six faces of a cell. */
  'flow-limit': Job<{ resistance: Resistance; flow: number[] }, number[]>;
}
