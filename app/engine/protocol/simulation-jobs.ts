// The jobs that make simulated scans.
import type { Triple } from '../../common/geometry';
import type { Extent, Index, Job } from './job';

/** All points within `radius` of a segment, in voxels. */
export interface Capsule {
  start: Triple;
  end: Triple;
  radius: number;
  grey: number;
  /** A cylinder, without the caps. */
  flat?: boolean;
}

export interface Exposure {
  background: number;
  /** Standard deviations, in voxels and in grey values. */
  blur: number;
  noise: number;
  seed: Index;
}

export interface Phantom extends Exposure {
  size: Extent;
  /** Painted in order, periodically. */
  shapes: Capsule[];
}

/** See native/image/simulation/scanner.h. */
export interface Scanner {
  attenuation: number;
  photons: number;
  blur: number;
}

export interface SimulationJobs {
  /** With a scanner, the greys of the phantom are densities, and its own blur and noise are not used. */
  simulate: Job<Phantom & { scanner?: Scanner; output: string }>;
  /** Projects and reconstructs a volume of densities. */
  'scan-densities': Job<{ volume: string; scanner: Scanner; seed: Index; output: string }>;
}
