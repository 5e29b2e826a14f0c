// Sets of voxels that users draw.
import type { Triple } from '../../common/geometry';
import type { Extent, Fixed, Index, Int, Job, Matrix3, VoxelSamples } from './job';
import type { MaskFacts } from './surface-jobs';

export type Primitive =
  | { kind: 'box'; from: Triple; to: Triple }
  | { kind: 'cylinder'; from: Triple; to: Triple; radius: number }
  /** A flat brush reaches only half its thickness along its axis. */
  | { kind: 'stroke'; points: Triple[]; radius: number; flat?: { axis: Int; thickness: number } }
  | { kind: 'contours'; axis: Int; contours: { at: number; corners: Fixed<number, 2>[] }[] };

export type VoxelSet =
  /** The centre of voxel v lies at `matrix` · v + `shift`, in the coordinates of the primitive. */
  | (Primitive & { matrix: Matrix3; shift: Triple })
  | { kind: 'stored'; outline: string }
  | { kind: 'piece'; voxel: Extent }
  | { kind: 'classes'; wanted: Int[] }
  /** A body is a set without its specks. A grown set has one more layer of voxels. */
  | { kind: 'not' | 'body' | 'grown'; of: VoxelSet }
  | { kind: 'any' | 'all'; of: VoxelSet[] };

export interface RegionJobs {
  /** Only pieces and classes need `classes`. */
  region: Job<{ size: Extent; shape: VoxelSet; classes?: string; output: string }, MaskFacts>;
  /** Writes bytes: 1 inside the outline, and 0 outside. */
  'sample-outline': Job<{ outline: string; size: Extent; region: VoxelSamples; output: string }>;
  /** Gives the specimen beyond the outline the index `count` + 1. Returns the voxels of each class within it. */
  'limit-classes': Job<{ classes: string; outline: string; count: Int; output: string }, { counts: Index[] }>;
}
