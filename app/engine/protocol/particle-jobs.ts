// The jobs of native/image/particles and native/image/fibres. Lengths are in the unit of the spacing.
import type { Advance, Extent, Index, Job } from './job';
import type { Selection } from './morphology-jobs';

/** The columns of the table of particles. Its rows run from the largest to the smallest. */
export const particleMeasures = [
  ...['voxels', 'centreX', 'centreY', 'centreZ', 'long', 'middle', 'short', 'directionX', 'directionY', 'directionZ'],
  ...['area', 'contactArea', 'outerArea', 'inscribedRadius', 'neighbours', 'voxelX', 'voxelY', 'voxelZ'],
  ...['firstX', 'firstY', 'firstZ', 'endX', 'endY', 'endZ'],
] as const;

export const contactMeasures = ['first', 'second', 'area', 'radius'] as const;

/** Its rows run from the longest fibre to the shortest. */
export const fibreMeasures = [
  ...['length', 'diameter', 'curvature', 'cutEnds', 'chordX', 'chordY', 'chordZ'],
  ...['xx', 'yy', 'zz', 'yz', 'xz', 'xy', 'voxelX', 'voxelY', 'voxelZ', 'innerLength', 'innerEnds', 'blockedEnds'],
] as const;

export interface BasinCounts {
  basins: Index;
  saddles: Index;
}

/** See `groupBasins`. The folder is that of the job `basins`. */
export interface BasinGrouping {
  folder: string;
  counts: BasinCounts;
  depth: number;
  noise: number;
  leastVoxels: number;
}

export interface ParticleEdit {
  op: 'split' | 'merge';
  voxel: Extent;
}

export interface ParticleJobs {
  /** Fills the folder for `particles`. It leaves scratch files there too: nearest.nrrd, heights.nrrd and sides.nrrd. */
  basins: Job<Selection & { isOpenOutside: boolean; folder: string }, BasinCounts, Advance>;
  /** The voxels of each particle, rising. It reads no voxel. */
  'particle-sizes': Job<{ grouping: BasinGrouping }, number[]>;
  /** `isApplied` tells for each edit whether it found something to change. */
  particles: Job<
    Selection & {
      grouping: BasinGrouping;
      edits: ParticleEdit[];
      numbers: string;
      table: string;
      contacts: string;
    },
    { count: Index; contacts: Index; isApplied: boolean[] }
  >;
  intrusion: Job<Selection & { scratch: string }, { diameter: number; voxels: Index }[], Advance>;
  /** `margin` is that of `innerLength`. `voxels` are those that a fibre has got. */
  fibres: Job<
    Selection & { radius: number; margin: number; scratch: string; numbers: string; table: string },
    { count: Index; voxels: Index },
    Advance
  >;
}
