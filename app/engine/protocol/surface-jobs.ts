// The jobs of native/image/segmentation, which segment by local contrast and find the specimen. Lengths are in voxels.
import type { Advance, Extent, Fixed, Index, Int, Job, VoxelBox, VoxelSamples } from './job';

/** Levels rise, with air first. Without air, the first only stands for the zero of the contrast. */
export interface EngineModel {
  levels: number[];
  hasAir: boolean;
  blur: number;
}

/** What is known of the file of a mask or a region. */
export interface MaskFacts {
  voxels: Index;
  innerBox: VoxelBox;
}

/** The connected pieces of a set of voxels. */
export interface PieceList {
  voxels: Index;
  /** Of those of eight voxels or more. */
  count: Index;
  /** The number of the smaller ones. */
  specks: Index;
  largest: { voxels: Index; voxel: Extent; box: VoxelBox }[];
  /** The set's share of each face of the scan, in the order −x, +x, −y and so on. */
  faces: Fixed<number, 6>;
}

/** A phase that is measured against the one around it. See `Feature` in native/image/segmentation/phase_volumes.h. */
export interface Feature {
  index: Int;
  background: Int;
  contrast: number;
  leastFaint: number;
  opensToAir: boolean;
}

interface Wanted {
  classes: string;
  wanted: Int[];
}

export interface SurfaceJobs {
  /** Writes classes for the whole scan, and the drift of the commonest of the `solids`, whose spread is `drift`.
   * Voxels further than the share `deviant` of the contrast from their level play no part in it. */
  surface: Job<
    { volume: string; model: EngineModel; solids: Int[]; deviant: number; output: string; drift: string },
    { counts: Index[]; commonest: Int; drift: number }
  >;
  /** With `erode`, of what is left without the outermost voxels. */
  pieces: Job<Wanted & { outline?: string; diagonals: boolean; erode?: boolean }, PieceList>;
  /** `surface` counts the outermost voxels. */
  part: Job<
    Wanted & { closing: Int; designed: Extent[]; leftOut: Extent[]; output: string },
    MaskFacts & { pieces: PieceList; loops: Index; surface: Index }
  >;
  /** `openings` are what it adds to the part, and `hollow` the air inside that is far wider than the pores. */
  envelope: Job<
    Wanted & { part: string; hull: string; inTube: boolean; output: string },
    /** `isLoose` says that it does not fill its tube. */
    MaskFacts & { openings: PieceList; surface: Index; isLoose: boolean; hollow: { poreWidth: Index; voxels: Index } }
  >;
  /** `steady` is the volume after `smoothing`. `scratch` is a folder. `limits` has an entry for each feature. */
  'phase-volumes': Job<
    {
      volume: string;
      steady: string;
      smoothing: number;
      model: EngineModel;
      drift: string;
      outline?: string;
      features: Feature[];
      /** Places the specimen's own surface within its voxels. */
      splitSurface: boolean;
      scratch: string;
      output: string;
      blend: string;
      sightings: string;
    },
    { counts: Index[]; volumes: number[]; limits: { smallest: number; scatter: number }[] },
    Advance
  >;
  /** From the classes `before` an edit to those after it. Returns the volume of each class. */
  'carry-blend': Job<{ before: string; blend: string; classes: string; count: Int; output: string }, number[]>;
  /** Writes bytes: each voxel's share that is none of the `empty` classes. */
  occupancy: Job<{ classes: string; blend: string; empty: Int[]; region: VoxelSamples; output: string }>;
}
