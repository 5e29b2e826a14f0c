// The jobs of native/image/survey, which measure what a scanner did to a specimen. Places are in voxels.
import type { Extent, Index, Job, VoxelBox } from './job';

/** A constant that stands where nothing was measured. Null stands for values that are not finite. */
export interface Padding {
  value: number | null;
  /** Of the scan. */
  share: number;
  /** Nine in ten of the voxels along its edge are no brighter than this. */
  beside: number;
}

/** The columns of the tables of samples. See `GreySample` in native/image/survey/samples.h. */
export const sampleMeasures = [
  ...['x', 'y', 'z', 'raw', 'smooth', 'roughness', 'slope'],
  ...['aroundLeast', 'aroundMedian', 'aroundMost', 'aroundMean'],
] as const;

/** The levels that two phases would have without blur. `correction` and `residual` are shares of their contrast. */
export interface EdgeFit {
  dark: number;
  bright: number;
  blur: number;
  /** For the fit's own bias. It is 1 where there was nothing to fit. */
  correction: number;
  residual: number;
}

interface Sampling {
  volume: string;
  padding?: number | null;
  count: Index;
  output: string;
}

/** The places of the edges to fit, and the levels and the blur to start from. */
interface EdgeStart {
  volume: string;
  centres: Extent[];
  dark: number;
  bright: number;
  blur: number;
}

export interface SurveyJobs {
  /** `steps` are the shares of voxels that equal the next, and that lie strictly between their neighbours. */
  padding: Job<{ volume: string }, { padding?: Padding; measured: VoxelBox; steps: { level: number; ramps: number } }>;
  'grey-samples': Job<Sampling, { count: Index }>;
  /** The darkest and the brightest spots. The surroundings of a bright one must exceed `floor`. */
  spots: Job<Sampling & { floor: number }, { count: Index }>;
  outliers: Job<{ volume: string; step: number }, { count: Index }>;
  /** For a phase that is clipped at `bright`: the level at which its grey values give its volume. */
  'fit-clipped': Job<EdgeStart, { bright: number }>;
  'fit-edges': Job<EdgeStart & { outline?: string; noise: number }, EdgeFit>;
}
