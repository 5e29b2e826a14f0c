// The jobs that measure, sample and draw a volume as it is.
import type { Triple } from '../../common/geometry';
import type { Extent, Index, Int, Job, VoxelSamples } from './job';

/** Over the finite values. */
export interface Statistics {
  min: number;
  max: number;
  mean: number;
  notFinite: Index;
  wholeNumbers: boolean;
  /** As in common/histogram.ts. */
  histogram: { firstEdge: number; binWidth: number; counts: Index[] };
}

export interface Scene {
  spacing: Triple;
  right: Triple;
  up: Triple;
  forward: Triple;
  pixelSize: number;
  width: Index;
  height: Index;
  cutAway: boolean;
  range: [number, number];
  /** Red, green and blue, from 0 to 255. */
  colours: Triple[];
}

/** Values that are stored, not derived from a solve. */
export interface StoredMap {
  /** Floats, NaN where there is no value; or with `table`, row numbers from 1, and 0 for none. */
  volume: string;
  /** Doubles: x is the row, and y the column. */
  table?: string;
  column?: Index;
  /** Voxels along each edge of a cell of `volume`. */
  edge?: Index;
  /** In place of `edge`: the voxels that the cells of `volume` cover together. */
  voxels?: Extent;
}

/** A grid of points in any plane, in voxels from the outer corner of the first voxel. */
export interface PlaneSamples {
  origin: Triple;
  across: Triple;
  down: Triple;
  width: Index;
  height: Index;
}

export interface VolumeJobs {
  /** Writes floats. */
  'map-sample': Job<{ map: StoredMap; region: VoxelSamples; output: string }>;
  statistics: Job<{ volume: string; outline?: string }, Statistics>;
  /** With `wrap`, a region that passes the last face goes on from the first. */
  sample: Job<{ volume: string; region: VoxelSamples; wrap?: boolean; output: string }>;
  /** For these three, see native/image/render/reduction.h. */
  reduce: Job<{ volume: string; region: VoxelSamples; by: 'mean' | 'min' | 'max' | 'peak'; output: string }>;
  'reduce-classes': Job<{ classes: string; shown: Int[]; region: VoxelSamples; output: string }>;
  'sample-plane': Job<{ volume: string; plane: PlaneSamples; interpolates: boolean; output: string }>;
  /** For each axis, the share of voxels that differ between the opposite faces, and at most between two layers. */
  faces: Job<{ classes: string }, Triple<{ faces: number; neighbours: number }>>;
  /** Without thresholds, the stored values are the labels. The output holds positions in `labels`. */
  segment: Job<{ volume: string; thresholds?: number[]; output: string }, { labels: number[]; counts: Index[] }>;
  /** From a float volume in which NaN is empty, to RGBA. */
  render: Job<Scene & { volume: string; output: string }>;
}
