// The grids of cells that the solvers take, and the jobs that prepare them.
import type { Triple } from '../../common/geometry';
import type { Extent, Index, Int, Job } from './job';

export type MixingRule = 'laminate' | 'voigt' | 'majority' | 'calibrated' | 'power';
export type Treatment =
  'pure' | 'fitted' | 'thinWall' | 'layered' | 'noNormal' | 'manyPhases' | 'voigt' | 'majority' | 'softened';

export type BoxelCounts = Record<Treatment, Index>;

/** `bonded` and `sliding` are platens across `axis`, with free sides. */
export interface Boundary {
  kind: 'periodic' | 'mirror' | 'bonded' | 'sliding';
  axis?: Int;
}

export interface CellGrid {
  /** 0 is empty space, and i + 1 is material i. */
  volume: string;
  spacing: Triple;
  cells: Extent;
  mixing: MixingRule;
  poreMixing: MixingRule;
  normals: 'plane-fit' | 'centroid';
  padding: Index;
  /** The output of `partial-volume`, and the material of each class that it names. */
  blend?: string;
  materialOfClass?: Int[];
  /** For `calibrated` and `power`: the volume average weighs as the fraction of the stiff phases to this power. */
  exponent?: number;
  /** Those that these rules treat as pores. */
  weakMaterials?: Int[];
}

export interface MixedBoxel {
  cell: Extent;
  treatment: Treatment;
  normal?: Triple;
  /** A point near the interface, from the volume's first corner, in the unit of the spacing. */
  centre?: Triple;
}

/** Each cell takes the material that fills most of it. In the volume, 0 is empty space and i + 1 is material i. */
export interface PlainGrid {
  volume: string;
  spacing: Triple;
  cells: Extent;
}

export interface Pieces {
  spanning: Index;
  loose: Index;
  looseVoxels: Index;
  /** For each kind of spanning piece, the independent translations, in whole cells, that take it into itself. */
  windings: Extent[][];
}

export interface GridJobs {
  /** Writes the volume of a CellGrid, with loose pieces emptied. */
  'load-paths': Job<{ classes: string; materialOfClass: Int[]; boundary?: Boundary; output: string }, Pieces>;
  boxels: Job<{ grid: CellGrid; first: Extent; end: Extent }, MixedBoxel[]>;
}
