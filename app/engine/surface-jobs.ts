// The jobs of native/image/segmentation, which segment by local contrast and find the specimen. Lengths are in voxels.
import type { Box, Region, Triple } from '../common/geometry';
import type { Job } from './jobs';

/** Levels rise, with air first. Without air, the first only stands for the zero of the contrast. */
export interface EngineModel {
  levels: number[];
  hasAir: boolean;
  blur: number;
}

/** What is known of the file of a mask or a region. */
export interface Outlined {
  voxels: number;
  innerBox: Box;
}

/** The connected pieces of a set of voxels. */
export interface PieceList {
  voxels: number;
  /** Of those of eight voxels or more. */
  count: number;
  largest: { voxels: number; voxel: Triple; box: Box }[];
  /** The set's share of each face of the scan, in the order −x, +x, −y and so on. */
  faces: number[];
}

/** A phase that is measured against the one around it. See `Feature` in native/image/segmentation/phase_volumes.h. */
export interface Feature {
  index: number;
  background: number;
  contrast: number;
  leastFaint: number;
  opensToAir: boolean;
}

interface Wanted {
  classes: string;
  wanted: number[];
}

export interface SurfaceJobs {
  /** Writes classes for the whole scan, and the drift of the commonest of the `solids`, whose spread is `drift`.
   * Voxels further than the share `deviant` of the contrast from their level play no part in it. */
  surface: Job<
    { volume: string; model: EngineModel; solids: number[]; deviant: number; output: string; drift: string },
    { counts: number[]; commonest: number; drift: number }
  >;
  /** With `erode`, of what is left without the outermost voxels. */
  pieces: Job<Wanted & { outline?: string; diagonals: boolean; erode?: boolean }, PieceList>;
  /** `surface` counts the outermost voxels. */
  part: Job<
    Wanted & { closing: number; designed: Triple[]; leftOut: Triple[]; output: string },
    Outlined & { pieces: PieceList; loops: number; surface: number }
  >;
  /** `openings` are what it adds to the part, and `hollow` the air inside that is far wider than the pores. */
  envelope: Job<
    Wanted & { part: string; hull: string; inTube: boolean; output: string },
    /** `isLoose` says that it does not fill its tube. */
    Outlined & { openings: PieceList; surface: number; isLoose: boolean; hollow: { poreWidth: number; voxels: number } }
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
    { counts: number[]; volumes: number[]; limits: { smallest: number; scatter: number }[] },
    { fraction: number }
  >;
  /** From the classes `before` an edit to those after it. Returns the volume of each class. */
  'carry-blend': Job<{ before: string; blend: string; classes: string; count: number; output: string }, number[]>;
  /** Writes bytes: each voxel's share that is none of the `empty` classes. */
  occupancy: Job<{ classes: string; blend: string; empty: number[]; region: Region; output: string }>;
}
