// The engine's jobs, as native/jobs reads and answers them. Volumes are paths of files in the form of volume-file.ts.
import type { Region, Triple } from '../common/geometry';
import type { Histogram } from '../common/histogram';
import type { CrackJobs } from './crack-jobs';
import type { DesignJobs } from './design-jobs';
import type { DiffractionJobs } from './diffraction-jobs';
import type { EstimateJobs } from './estimate-jobs';
import type { FastJobs } from './fast-jobs';
import type { ImageJobs } from './image-jobs';
import type { LawJobs } from './law-jobs';
import type { LoadJobs, SnapshotFiles } from './load-jobs';
import type { LocalLoadJobs } from './local-load-jobs';
import type { MorphologyJobs } from './morphology-jobs';
import type { OrientationJobs } from './orientation-jobs';
import type { RegionJobs } from './region-jobs';
import type { SurfaceJobs } from './surface-jobs';
import type { SurveyJobs } from './survey-jobs';
import type { SimulationJobs } from './simulation-jobs';

/** Over the finite values. */
export interface Statistics {
  min: number;
  max: number;
  mean: number;
  notFinite: number;
  wholeNumbers: boolean;
  histogram: Histogram;
}

export type MixingRule = 'laminate' | 'voigt' | 'majority' | 'calibrated' | 'power';
export type Treatment =
  'pure' | 'fitted' | 'thinWall' | 'layered' | 'noNormal' | 'manyPhases' | 'voigt' | 'majority' | 'softened';

/** `bonded` and `sliding` are platens across `axis`, with free sides. */
export interface Boundary {
  kind: 'periodic' | 'mirror' | 'bonded' | 'sliding';
  axis?: number;
}

export interface CellGrid {
  /** 0 is empty space, and i + 1 is material i. */
  volume: string;
  spacing: Triple;
  cells: Triple;
  mixing: MixingRule;
  poreMixing: MixingRule;
  normals: 'plane-fit' | 'centroid';
  padding: number;
  /** The output of `partial-volume`, and the material of each class that it names. */
  blend?: string;
  materialOfClass?: number[];
  /** For `calibrated` and `power`: the volume average weighs as the fraction of the stiff phases to this power. */
  exponent?: number;
  /** Those that these rules treat as pores. */
  weakMaterials?: number[];
}

export interface MixedBoxel {
  cell: Triple;
  treatment: Treatment;
  normal?: Triple;
  /** A point near the interface, from the volume's first corner, in the unit of the spacing. */
  centre?: Triple;
}

export interface LinearModel {
  grid: CellGrid;
  /** Unknowns at a node: three displacements, or one temperature. */
  components: 1 | 3;
  /** For each material, a Voigt stiffness or a 3×3 conductivity. */
  moduli: number[][][];
  /** For each material, the stress of a warming by one degree without strain. */
  thermalStress?: number[][];
}

export interface UnitLoad {
  /** The Voigt entry that is one, or 6 for a warming by one degree. */
  strain: number;
  path: string;
  /** The same solution on a coarser grid. */
  start?: string;
}

export interface SolveState {
  status: 'running' | 'converged' | 'iteration-limit' | 'stalled' | 'not-finite';
  iteration: number;
  /** Null where it is not finite. */
  residual: number | null;
  /** The estimated relative error of the energy. */
  error: number | null;
}

/** As in native/discretisation/spectral/strain_scheme.h. */
export interface StrainScheme {
  derivative: 'spectral' | 'central' | 'forward' | 'staggered' | 'element' | 'voxel-average';
  nyquist?: 'stress-free' | 'kept' | 'dropped';
  aliases?: number;
}

/** As in native/solvers/linear/method.h. */
export interface Method {
  equation: 'energy' | 'defect' | 'two-field' | 'polarisation' | 'filled-pores';
  steps: 'fixed' | 'optimal' | 'conjugate' | 'minimal-residual';
  reference: 'mean' | 'middle' | 'stiffest' | 'geometric' | 'identity';
}

/** Of one iterate. Null is what the method does not have. */
export interface Readings {
  /** Spent on solving, without the readings. */
  seconds: number;
  /** Along the load. The solution's lies between these two, where there are both. */
  modulus: number;
  lowerBound: number | null;
  /** The errors of Bellis and Suquet 2019, over the reference's energy under the load. */
  equilibrium: number | null;
  compatibility: number | null;
  materialLaw: number | null;
  /** The root mean square of the strain's last step. */
  change: number | null;
}

export interface LinearField {
  model: LinearModel;
  loads: UnitLoad[];
  /** Six entries, with engineering shear strains. */
  meanStrain: number[];
  warming?: number;
  /** A step of a load history, in place of the loads. */
  snapshot?: SnapshotFiles & { index: string; finite: boolean };
}

/** For conduction, stress is the negative flux, strain the gradient and displacement the temperature. */
export interface Quantity {
  source: 'stress' | 'strain' | 'displacement' | 'plastic-strain';
  measure:
    | 'component'
    | 'magnitude'
    | 'von-mises'
    | 'largest-principal'
    | 'smallest-principal'
    | 'normal-traction'
    | 'shear-traction'
    | 'triaxiality';
  component?: number;
  /** A factor for each material. */
  scales?: number[];
}

export interface FieldSummary {
  min: number;
  max: number;
  mean: number;
  quantiles: number[];
  /** Means over each material, with engineering shear strains, and the quantity's largest magnitude. */
  materials: { cells: number; strain: number[]; stress: number[]; peak: number }[];
  /** `material` counts from 1. */
  hotSpots: { voxel: Triple; material: number; value: number }[];
}

export interface Pieces {
  spanning: number;
  loose: number;
  looseVoxels: number;
  /** For each kind of spanning piece, the independent translations, in whole cells, that take it into itself. */
  windings: Triple[][];
}

export interface Scene {
  spacing: Triple;
  right: Triple;
  up: Triple;
  forward: Triple;
  pixelSize: number;
  width: number;
  height: number;
  cutAway: boolean;
  range: [number, number];
  colours: Triple[];
}

export interface Job<Request, Result = object, Event = never> {
  request: Request;
  result: Result;
  event: Event;
}

/** Values that are stored, not derived from a solve. */
export interface StoredMap {
  /** Floats, NaN where there is no value; or with `table`, row numbers from 1, and 0 for none. */
  volume: string;
  /** Doubles: x is the row, and y the column. */
  table?: string;
  column?: number;
  /** Voxels along each edge of a cell of `volume`. */
  edge?: number;
  /** In place of `edge`: the voxels that the cells of `volume` cover together. */
  voxels?: Triple;
}

export interface Jobs
  extends
    CrackJobs,
    DesignJobs,
    EstimateJobs,
    FastJobs,
    ImageJobs,
    LawJobs,
    LoadJobs,
    MorphologyJobs,
    OrientationJobs,
    RegionJobs,
    SimulationJobs,
    SurfaceJobs,
    SurveyJobs,
    DiffractionJobs,
    LocalLoadJobs {
  /** Writes floats. */
  'map-sample': Job<{ map: StoredMap; region: Region; output: string }>;
  statistics: Job<{ volume: string; outline?: string }, Statistics>;
  /** With `wrap`, a region that passes the last face goes on from the first. */
  sample: Job<{ volume: string; region: Region; wrap?: boolean; output: string }>;
  /** For each axis, the share of voxels that differ between the opposite faces, and at most between two layers. */
  faces: Job<{ classes: string }, Triple<{ faces: number; neighbours: number }>>;
  /** Without thresholds, the stored values are the labels. The output holds positions in `labels`. */
  segment: Job<{ volume: string; thresholds?: number[]; output: string }, { labels: number[]; counts: number[] }>;
  /** From a float volume in which NaN is empty, to RGBA. */
  render: Job<Scene & { volume: string; output: string }>;
  /** Writes the volume of a CellGrid, with loose pieces emptied. */
  'load-paths': Job<{ classes: string; materialOfClass: number[]; boundary?: Boundary; output: string }, Pieces>;
  boxels: Job<{ grid: CellGrid; first: Triple; end: Triple }, MixedBoxel[]>;
  /** Stops at the first load that does not converge. */
  homogenise: Job<
    {
      model: LinearModel;
      boundary?: Boundary;
      hourglass: number;
      faceFlux?: boolean;
      /** Makes the strain the unknown, on a periodic grid. */
      strains?: StrainScheme;
      /** Left out, it is conjugate gradients. */
      method?: Method;
      /** With `strains`: Voigt entries whose mean stress is zero while another is loaded. */
      stressFree?: number[];
      /** Gives each event its readings. */
      trace?: boolean;
      precision: 'single' | 'double';
      tolerance?: number;
      accuracy: number;
      negligibleEnergy: number;
      maxIterations: number;
      loads: UnitLoad[];
      /** Solved before. */
      known?: UnitLoad[];
    },
    {
      moduli: number[][];
      /** The mean stress of a warming by one degree, without mean strain. */
      thermalStress: number[];
      /** Whether only xx and yz were solved. The other loads are their turned copies, and repeat their states. */
      cyclic?: boolean;
      /** `meanStrain` is that of the test with free stresses. */
      loads: (SolveState & { seconds: number; meanStrain?: number[] })[];
      boxels: Record<Treatment, number>;
      /** If there were several. */
      ranks?: number;
      /** Of the boxels, if the grid is coarsened. */
      pieces?: Pick<Pieces, 'spanning' | 'windings'>;
    },
    SolveState & { load: number; trace?: Readings }
  >;
  /** Writes floats, NaN in empty space. Without a quantity, it writes displacement vectors. */
  'field-sample': Job<{ field: LinearField; region: Region; quantity?: Quantity; output: string }>;
  'field-summary': Job<
    { field: LinearField; quantity: Quantity; probabilities: number[]; hotSpots: number },
    FieldSummary
  >;
  yardstick: Job<{ size: Triple; repeats: number }, { seconds: number[] }>;
  transforms: Jobs['yardstick'];
}
