// The jobs of native/image/filters and native/image/segmentation.
import type { Triple } from '../common/geometry';
import type { Job } from './jobs';
import type { VoxelSet } from './region-jobs';
import type { Outlined } from './surface-jobs';

export type Filter =
  | { kind: 'gaussian'; sigma: number }
  | { kind: 'median'; radius: number }
  | { kind: 'non-local-means'; search: number; strength: number }
  | { kind: 'bin' | 'majority'; factor: Triple }
  /** Null stands for values that are not finite. */
  | { kind: 'padding'; value: number | null; fill: number }
  | { kind: 'outliers'; step: number }
  /** Output voxel p takes the value at `matrix` · p + `offset`. */
  | { kind: 'remap'; matrix: number[][]; offset: Triple; nearest: boolean; fill: number }
  | { kind: 'flatten'; threshold: number }
  | { kind: 'rings'; centre: number[]; width: number }
  | { kind: 'invert'; sum: number };

export type ClassRule =
  /** The outermost `skin` voxels of the mask count in no mean. */
  | { kind: 'local'; start: number; window: number; skin?: number }
  | { kind: 'watershed'; levels: number[] }
  | { kind: 'examples'; examples: Triple[][] };

/** `index` and `into` are positions among the labels. */
export type CleanStep =
  | { kind: 'islands' | 'holes'; index: number; smallerThan: number }
  | { kind: 'open' | 'close'; index: number; into: number; radius: number }
  | { kind: 'merge'; index: number; into: number }
  | { kind: 'paint'; shape: VoxelSet; into: number };

/** For each slice, the reach of a convex shape along evenly spread directions from +x, in voxels. Empty where it is absent. */
export type Supports = number[][];

interface Advance {
  fraction: number;
}

export interface ImageJobs {
  filter: Job<{ volume: string; filter: Filter; size?: Triple; output: string }, object, Advance>;
  /** The standard deviation of the noise, the solid's unevenness over its contrast, and its share clear of edges. */
  inspect: Job<{ volume: string; threshold: number }, { noise: number; cupping: number; bulk: number }>;
  supports: Job<{ classes: string; wanted: number[]; outline?: string; directions: number }, Supports>;
  outline: Job<{ size: Triple; supports: Supports; output: string }, Outlined>;
  classify: Job<{ volume: string; outline?: string; rule: ClassRule; output: string }, object, Advance>;
  /** Maps the classes through `table`, gives what lies outside the outline the index `count`, and takes the steps. */
  clean: Job<
    {
      classes: string;
      table: number[];
      count: number;
      outline?: string;
      steps: CleanStep[];
      scratch: string;
      output: string;
    },
    { counts: number[] }
  >;
  components: Job<{ classes: string; index: number }, { count: number }>;
  /** Returns the volume of each class, in voxels. */
  'partial-volume': Job<{ volume: string; classes: string; count: number; output: string }, number[]>;
}
