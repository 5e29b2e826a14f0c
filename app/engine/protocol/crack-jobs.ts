// The jobs of native/physics/fracture and native/physics/limit_load. In mm, MPa and s.
import type { Triple } from '../../common/geometry';
import type { Boundary, PlainGrid } from './grid-jobs';
import type { Extent, Index, Int, Job, SharedJob, Voigt, VoxelBox } from './job';
import type { EngineLaw } from './law-jobs';
import type { EngineSegment, MeanState, PartOnCells, PartWorks } from './load-jobs';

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
  direction: Voigt;
  isStress: boolean;
  held?: Voigt;
}

/** Two estimates of one value: from the flow or the stress, and from the cut or the mechanism. */
export interface Bracket {
  converged: boolean;
  iterations: Int;
  residual: number | null;
  dual: number;
  primal: number;
}

export interface SplittingEvent {
  load: Int;
  iteration: Int;
  residual: number | null;
  error: number | null;
}

interface Splitting {
  grid: PlainGrid;
  boundary: Boundary;
  tolerance?: number;
  maxIterations: Int;
  /** For the field of the first load. */
  output?: string;
}

export type GreenKind = 'rotated' | 'filtered' | 'consistent';

export type Collapse = Bracket & { stress: Voigt; rate: Voigt; unbounded: boolean };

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

export interface CrackingPhase {
  crackEnergy: number;
  length: number;
}

/** Lists have an entry for each material. A crack energy or a threshold of zero never breaks. */
export type CrackModel =
  | { kind: 'phase-field'; hasThreshold: boolean; phases: CrackingPhase[] }
  | { kind: 'ductile'; phases: CrackingPhase[] }
  | { kind: 'gradient-damage'; thresholds: number[]; coupling: number; length: number }
  | {
      kind: 'decohesion';
      /** For each material, the first of those that it has no boundary with, from 1. Left out, that is itself. */
      bodies?: Int[];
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
  iterations: Int;
  passes: Int;
  /** Whether it ends a step of the path. The others were put in between. */
  onPath: boolean;
  /** Whether it was accepted although its passes or its equilibrium had not converged. */
  unsettled?: boolean;
}

export interface FractureSettings {
  boundary: Boundary;
  laws: EngineLaw[];
  model: CrackModel;
  path: EngineSegment[];
  tolerance: number;
  doublePrecision: boolean;
  damageStep: number;
  partedBelow: number;
  maxIterations: Int;
  maxSteps: Int;
  /** The most steps that keep their fields. With none, no file is written. */
  frames: Int;
  /** For each material, the share of a cell that is solid. Left out, all of it is. */
  fills?: number[];
  /** Ends the run once the stress has fallen to this share of its peak, and a cell has broken. */
  pastPeak?: number;
  /** As for a load history. */
  multigrid?: boolean;
  part?: PartOnCells;
  /** With a part: each of its cells is filled with this periodic cell, which the laws and the model are then of. */
  microstructure?: PlainGrid;
}

/**
 * What a checkpoint holds of the run so far. Every `stride`-th step keeps its fields.
 * @public Only the engine reads it.
 */
export interface FractureCheckpoint {
  steps: FractureStep[];
  frames: Int[];
  stride: Int;
}

/** The voxels that have one of these numbers in a volume. The grid's first voxel lies at `from` in it. */
export interface Starter {
  numbers: string;
  chosen: Index[];
  from: Extent;
}

export interface CrackJobs {
  /** Writes the materials of the cells, less the voxels that are cut, and with a boundary less the pieces that no load reaches. */
  'crack-cells': Job<
    { grid: PlainGrid; boundary?: Boundary; notch?: VoxelBox; starter?: Starter; output: string },
    { windings: Extent[][] }
  >;
  /**
   * The grid's cells must be its voxels. It writes into the folder: damage-N.nrrd and stress-N.nrrd for each of the
   * `frames`, broken.nrrd and facets.nrrd as native/physics/fracture/crack_model.h states them, and a checkpoint to go on from.
   */
  fracture: SharedJob<
    FractureSettings & { grid: PlainGrid; folder: string },
    {
      status: 'finished' | 'parted' | 'step-limit' | 'not-converged';
      residual: number | null;
      steps: FractureStep[];
      frames: Int[];
      facets: Index;
      /** The offset of the cell that broke first, or −1. */
      origin: Index;
      resumedAfter: Int;
      /** If there were several. */
      ranks?: Int;
      works?: PartWorks;
    },
    { step: FractureStep }
  >;
  /** The nonlocal damage of a periodic row of unit cells. A kind of −1 lies outside the bands. */
  'smooth-damage': Job<{ damage: number[]; kinds: Int[]; length: number }, number[]>;
  /** Both stop at the first load that does not converge. */
  'minimum-cut': Job<Splitting & { resistances: Resistance[]; normals: Triple[] }, Bracket[], SplittingEvent>;
  'limit-load': Job<
    Splitting & { domains: StrengthDomain[]; operator: GreenKind; penalty?: number; loads: LimitLoading[] },
    Collapse[],
    SplittingEvent
  >;
  /** The nearest admissible flow through the six faces of a cell. */
  'flow-limit': Job<{ resistance: Resistance; flow: Voigt }, Voigt>;
}
