// The jobs of native/geometry/designs and native/geometry/registration. Lengths are in mm.
import type { Triple } from '../../common/geometry';
import type { Extent, Index, Int, Job } from './job';
import type { Exposure } from './simulation-jobs';

/** All points within `radius` of a segment; a ball if its ends coincide. */
export interface Strut {
  start: Triple;
  end: Triple;
  radius: number;
}

export interface Bounds {
  low: Triple;
  high: Triple;
}

/** The union of the struts, the sheet and the facets' inside, less the cavities. */
export interface Solid {
  struts: Strut[];
  cavities?: Strut[];
  /** Without bounds it is endless. */
  sheet?: { kind: 'gyroid' | 'schwarz'; cellSize: number; thickness: number; bounds?: Bounds };
  /** A float volume with the nine coordinates of a triangle in each row. The triangles form closed shells. */
  facets?: string;
}

/** Voxels in space. `origin` is the outer corner of the first. */
export interface Frame {
  size: Extent;
  spacing: Triple;
  origin: Triple;
}

/** A point of the design lies at `rotation` · point + `translation`, from the scan's first corner. */
export interface Pose {
  rotation: Triple<Triple>;
  translation: Triple;
}

/** The output of `part-levels`, with the edges of its voxels. */
export interface BuiltPart {
  levels: string;
  spacing: Triple;
  /** Between end plates that are not compared: the points whose product with `normal` lies from `low` to `high`. */
  gap?: { normal: Triple; low: number; high: number };
}

/** See native/geometry/registration/registration.h. */
export interface Registration {
  pose: Pose;
  scanMatched: number;
  designMatched: number;
  tolerance: number;
  sizeRatio: number;
}

/** See native/geometry/registration/strut_gauge.h. */
export interface StrutMeasures {
  shown: boolean;
  joined: boolean;
  present: number;
  meanDiameter: number;
  leastDiameter: number;
  waviness: number;
  upwardRoughness: number | null;
  downwardRoughness: number | null;
  offset: number;
  porosity: number;
  thinnest: Triple;
}

/** See native/geometry/features/truss.h. */
export interface Truss {
  nodes: Triple[];
  struts: [Int, Int][];
  radius: number;
  covered: number;
}

export interface DeviationAt {
  deviation: number;
  voxel: Extent;
}

export type DensityRule = 'PV' | 'VFG' | 'VA' | 'PFS' | 'CS';
export type Alignment = 'automatic' | 'refine' | 'manual';

export interface DesignJobs {
  /** By how much the surface must move outward for the solid to fill this share of the bounds. */
  'design-offset': Job<{ solid: Solid; bounds: Bounds; density: number }, number>;
  /** Negative inside. */
  'design-distances': Job<{ solid: Solid; points: Triple[] }, number[]>;
  /** Writes bytes, 255 for a full voxel. Returns their mean share before rounding and before any cut-off. */
  'density-map': Job<{ solid: Solid; frame: Frame; rule: DensityRule; output: string }, { uncutDensity: number }>;
  /** Writes floats: zero within the solid, and NaN around it. */
  'design-outline': Job<{ solid: Solid; frame: Frame; pose: Pose; output: string }>;
  /** As `partial-volume`, for a density map with two classes. */
  'density-blend': Job<{ volume: string; classes: string; output: string }, number[]>;
  'simulate-design': Job<Exposure & { solid: Solid; frame: Frame; pose: Pose; grey: number; output: string }>;
  /** See native/image/segmentation/surface_levels.h. With `pores`, those among these classes are filled. */
  'part-levels': Job<{
    classes: string;
    solids: Int[];
    grey?: { volume: string; isLocal: boolean; blur: number };
    pores?: { classes: Int[]; onlyClosed: boolean; mostShare: number };
    scratch: string;
    output: string;
  }>;
  'fit-on-datum': Job<{ solid: Solid; part: BuiltPart; pose: Pose; outline: string }, Pose>;
  'find-truss': Job<{ part: BuiltPart }, Truss>;
  /** See native/geometry/registration/surface_deviation.h. */
  'surface-deviation': Job<
    {
      solid: Solid;
      part: BuiltPart;
      pose: Pose;
      classes: string;
      solids: Int[];
      outline?: string;
      edge: Index;
      scratch: string;
      output: string;
    },
    { sample: number[]; least: DeviationAt; most: DeviationAt; missing: number }
  >;
  /** The volume of solid in each ball. */
  'measure-nodes': Job<
    { solid: Solid; balls: Strut[]; part: BuiltPart; pose: Pose },
    [built: number, designed: number][]
  >;
  'register-design': Job<
    { solid: Solid; bounds: Bounds; part: BuiltPart; alignment: Alignment; pose: Pose },
    Registration
  >;
  'measure-struts': Job<{ struts: Strut[]; up: Triple; part: BuiltPart; pose: Pose }, StrutMeasures[]>;
  /** Returns the voxels of each loose particle, and the deviations of an even sample of the surface. */
  deviation: Job<
    {
      solid: Solid;
      part: BuiltPart;
      pose: Pose;
      reach: number;
      struts: Strut[];
      scratch: string;
      powder: string;
      numbers?: string;
      output: string;
    },
    { particles: Index[]; sample: number[] }
  >;
  /** Writes the density map of the scan on a frame of the design. */
  'part-density': Job<{ part: BuiltPart; pose: Pose; frame: Frame; output: string }>;
  /** Moves floats from a frame of the design to the scan. Returns their mean and their largest for each strut. */
  'carry-to-scan': Job<
    { volume: string; frame: Frame; scan: Frame; pose: Pose; struts: Strut[]; output: string },
    [mean: number | null, largest: number | null][]
  >;
}
