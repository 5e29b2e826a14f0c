// The ranges of a study's results, and their causes.

export const causes = [
  'solver',
  'boxels',
  'resolution',
  'splitting',
  'threshold',
  'unseen',
  'mask',
  'boundary',
  'sample',
] as const;
export type Cause = (typeof causes)[number];

/** Relative to the result. The first is at most zero, and the second at least. */
export type Reach = [down: number, up: number];

export interface Range {
  name: string;
  value: number;
  low: number;
  high: number;
}

export interface ErrorBudget {
  ranges: Range[];
  /** `reach` is the widest among the ranges. */
  parts: { cause: Cause; reach: Reach | null; method: string }[];
  largest: Cause | null;
  advice: string;
  leftOut: string;
  /** False until the sample size has been estimated. */
  full: boolean;
}
