export interface Progress {
  /** What is being done, in the user's words. */
  task: string;
  /** From 0 to 1, where it can be told. */
  fraction?: number;
  /** The latest iteration of a solve. */
  iteration?: { series: string; number: number; residual: number };
}

export type ProgressListener = (progress: Progress) => void;
