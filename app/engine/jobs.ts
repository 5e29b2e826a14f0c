// The engine's jobs, as native/jobs reads and answers them. Volumes are paths of files in the form of volume-file.ts.
import type { Region, Triple } from '../common/geometry';
import type { Histogram } from '../common/histogram';
import type { ImageJobs } from './image-jobs';

/** Over the finite values. */
export interface Statistics {
  min: number;
  max: number;
  mean: number;
  notFinite: number;
  wholeNumbers: boolean;
  histogram: Histogram;
}

/** All points within `radius` of a segment, in voxels. */
export interface Capsule {
  start: Triple;
  end: Triple;
  radius: number;
  grey: number;
}

export interface Phantom {
  size: Triple;
  background: number;
  /** Standard deviations, in voxels and in grey values. */
  blur: number;
  noise: number;
  seed: number;
  /** Painted in order, periodically. */
  shapes: Capsule[];
}

export type MixingRule = 'laminate' | 'voigt' | 'majority';
export type Treatment = 'pure' | 'fitted' | 'thinWall' | 'layered' | 'noNormal' | 'manyPhases' | 'voigt' | 'majority';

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
}

export interface UnitLoad {
  /** The Voigt entry that is one. */
  strain: number;
  path: string;
}

export interface SolveState {
  status: 'running' | 'converged' | 'iteration-limit' | 'stalled' | 'not-finite';
  iteration: number;
  /** Null where it is not finite. */
  residual: number | null;
  /** The estimated relative error of the energy. */
  error: number | null;
}

export interface LinearField {
  model: LinearModel;
  loads: UnitLoad[];
  /** Six entries, with engineering shear strains. */
  meanStrain: number[];
}

/** For conduction, stress is the negative flux, strain the gradient and displacement the temperature. */
export interface Quantity {
  source: 'stress' | 'strain' | 'displacement';
  measure: 'component' | 'magnitude' | 'von-mises' | 'largest-principal' | 'smallest-principal';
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

export interface Jobs extends ImageJobs {
  statistics: Job<{ volume: string; outline?: string }, Statistics>;
  sample: Job<{ volume: string; region: Region; output: string }>;
  /** Without thresholds, the stored values are the labels. The output holds positions in `labels`. */
  segment: Job<{ volume: string; thresholds?: number[]; output: string }, { labels: number[]; counts: number[] }>;
  simulate: Job<Phantom & { output: string }>;
  /** From a float volume in which NaN is empty, to RGBA. */
  render: Job<Scene & { volume: string; output: string }>;
  /** Writes the volume of a CellGrid, with loose pieces emptied. */
  'load-paths': Job<{ classes: string; materialOfClass: number[]; output: string }, Pieces>;
  boxels: Job<{ grid: CellGrid; first: Triple; end: Triple }, MixedBoxel[]>;
  /** Stops at the first load that does not converge. */
  homogenise: Job<
    {
      model: LinearModel;
      hourglass: number;
      precision: 'single' | 'double';
      tolerance?: number;
      accuracy: number;
      negligibleEnergy: number;
      maxIterations: number;
      loads: UnitLoad[];
    },
    { moduli: number[][]; loads: (SolveState & { seconds: number })[]; boxels: Record<Treatment, number> },
    SolveState & { load: number }
  >;
  /** Writes floats, NaN in empty space. Without a quantity, it writes displacement vectors. */
  'field-sample': Job<{ field: LinearField; region: Region; quantity?: Quantity; output: string }>;
  'field-summary': Job<
    { field: LinearField; quantity: Quantity; probabilities: number[]; hotSpots: number },
    FieldSummary
  >;
  yardstick: Job<{ size: Triple; repeats: number }, { seconds: number[] }>;
}
