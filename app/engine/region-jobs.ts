// Sets of voxels that users draw, as native/jobs/read_shape.cpp reads them.
import type { Region, Triple } from '../common/geometry';
import type { Job } from './jobs';
import type { Outlined } from './surface-jobs';

export type Primitive =
  | { kind: 'box'; from: Triple; to: Triple }
  | { kind: 'cylinder'; from: Triple; to: Triple; radius: number }
  /** A flat brush reaches only half its thickness along its axis. */
  | { kind: 'stroke'; points: Triple[]; radius: number; flat?: { axis: number; thickness: number } }
  | { kind: 'contours'; axis: number; contours: { at: number; corners: number[][] }[] };

export type VoxelSet =
  /** The centre of voxel v lies at `matrix` · v + `shift`, in the coordinates of the primitive. */
  | (Primitive & { matrix: number[][]; shift: Triple })
  | { kind: 'stored'; outline: string }
  | { kind: 'piece'; voxel: Triple }
  | { kind: 'classes'; wanted: number[] }
  /** A body is a set without its specks. A grown set has one more layer of voxels. */
  | { kind: 'not' | 'body' | 'grown'; of: VoxelSet }
  | { kind: 'any' | 'all'; of: VoxelSet[] };

export interface RegionJobs {
  /** Only pieces and classes need `classes`. */
  region: Job<{ size: Triple; shape: VoxelSet; classes?: string; output: string }, Outlined>;
  /** Writes bytes: 1 inside the outline, and 0 outside. */
  'sample-outline': Job<{ outline: string; size: Triple; region: Region; output: string }>;
  /** Gives the specimen beyond the outline the index `count` + 1. Returns the voxels of each class within it. */
  'limit-classes': Job<{ classes: string; outline: string; count: number; output: string }, { counts: number[] }>;
}
