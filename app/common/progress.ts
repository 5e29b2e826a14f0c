import type { Chart } from './blocks';

export interface Progress {
  /** What is being done, in the user's words. */
  task: string;
  /** From 0 to 1, where it can be told. */
  fraction?: number;
  /** A first answer, in a sentence. It holds until the next one, or the end of the study. */
  provisional?: string;
  /** The latest iteration of a solve. */
  iteration?: { series: string; number: number; residual: number };
  /** The result so far, to show in place of the residuals. */
  chart?: Chart;
}

export type ProgressListener = (progress: Progress) => void;
