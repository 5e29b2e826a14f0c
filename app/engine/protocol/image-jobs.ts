// The jobs of native/image/filters and native/image/segmentation.
import type { Triple } from '../../common/geometry';
import type { Advance, Extent, Fixed, Index, Int, Job, Matrix3 } from './job';
import type { VoxelSet } from './region-jobs';
import type { MaskFacts } from './surface-jobs';

export type Filter =
  | { kind: 'gaussian'; sigma: number }
  | { kind: 'median'; radius: Index }
  | { kind: 'non-local-means'; search: Index; strength: number }
  | { kind: 'bin' | 'majority'; factor: Extent }
  /** Null stands for values that are not finite. */
  | { kind: 'padding'; value: number | null; fill: number }
  | { kind: 'outliers'; step: number }
  /** Output voxel p takes the value at `matrix` · p + `offset`. */
  | { kind: 'remap'; matrix: Matrix3; offset: Triple; nearest: boolean; fill: number }
  | { kind: 'flatten'; threshold: number }
  | { kind: 'rings'; centre: Fixed<number, 2>; width: Index }
  | { kind: 'invert'; sum: number };

export type ClassRule =
  /** The outermost `skin` voxels of the mask count in no mean. */
  | { kind: 'local'; start: number; window: Index; skin?: Int }
  | { kind: 'watershed'; levels: number[] }
  | { kind: 'examples'; examples: Extent[][] };

/** `index` and `into` are positions among the labels. */
export type CleanStep =
  | { kind: 'islands' | 'holes'; index: Int; smallerThan: Index }
  | { kind: 'open' | 'close'; index: Int; into: Int; radius: number }
  | { kind: 'merge'; index: Int; into: Int }
  | { kind: 'paint'; shape: VoxelSet; into: Int };

/** For each slice, the reach of a convex shape along evenly spread directions from +x, in voxels. Empty where it is absent. */
export type Supports = number[][];

export interface ImageJobs {
  filter: Job<{ volume: string; filter: Filter; size?: Extent; output: string }, object, Advance>;
  /** The standard deviation of the noise, the solid's unevenness over its contrast, and its share clear of edges. */
  inspect: Job<{ volume: string; threshold: number }, { noise: number; cupping: number; bulk: number }>;
  supports: Job<{ classes: string; wanted: Int[]; outline?: string; directions: Int }, Supports>;
  outline: Job<{ size: Extent; supports: Supports; output: string }, MaskFacts>;
  classify: Job<{ volume: string; outline?: string; rule: ClassRule; output: string }, object, Advance>;
  /** Maps the classes through `table`, gives what lies outside the outline the index `count`, and takes the steps. */
  clean: Job<
    {
      classes: string;
      table: Int[];
      count: Int;
      outline?: string;
      steps: CleanStep[];
      scratch: string;
      output: string;
    },
    { counts: Index[] }
  >;
  components: Job<{ classes: string; index: Int }, { count: Index }>;
  /** Returns the volume of each class, in voxels. */
  'partial-volume': Job<{ volume: string; classes: string; count: Int; output: string }, number[]>;
}
