// The jobs of native/image/survey, which measure what a scanner did to a specimen. Places are in voxels.
import type { Box, Triple } from '../common/geometry';
import type { Job } from './jobs';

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
  count: number;
  output: string;
}

export interface SurveyJobs {
  /** `steps` are the shares of voxels that equal the next, and that lie strictly between their neighbours. */
  padding: Job<{ volume: string }, { padding?: Padding; measured: Box; steps: { level: number; ramps: number } }>;
  'grey-samples': Job<Sampling, { count: number }>;
  /** The darkest and the brightest spots. The surroundings of a bright one must exceed `floor`. */
  spots: Job<Sampling & { floor: number }, { count: number }>;
  outliers: Job<{ volume: string; step: number }, { count: number }>;
  /** For a phase that is clipped at `bright`: the level at which its grey values give its volume. */
  'fit-clipped': Job<
    { volume: string; centres: Triple[]; dark: number; bright: number; blur: number },
    { bright: number }
  >;
  'fit-edges': Job<
    { volume: string; outline?: string; centres: Triple[]; dark: number; bright: number; blur: number; noise: number },
    EdgeFit
  >;
}
