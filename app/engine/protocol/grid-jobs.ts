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

/** How mixed boxels fall short of their volume average beyond elasticity. See native/materials/boxels/grading.h. */
export interface Grading {
  /** For each solid. Only their ratios count. A strength of null is infinite. */
  stiffnesses: number[];
  strengths: (number | null)[];
  /** The axes across which a thin, weak layer would cut the load's way. */
  loaded: Triple<boolean>;
  exponents: Exponents;
}

export interface Exponents {
  stiffness: number;
  strength: number;
  hardening: number;
}

/** What a boxel amounts to beside the strongest solid in it, whose number counts from 1. */
export interface Grade {
  material: Int;
  stiffness: number;
  strength: number;
  /** The share of it that is solid. */
  fill: number;
  /** Of a boxel with a pore: the mean stress that it can carry, over the yield stress of that solid. */
  pressure?: number;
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
  /** Writes the volume of a PlainGrid on the cells, in which material i + 1 has grade i. */
  'graded-cells': Job<{ grid: PlainGrid; grading: Grading; output: string }, Grade[]>;
  boxels: Job<{ grid: CellGrid; first: Extent; end: Extent }, MixedBoxel[]>;
}
