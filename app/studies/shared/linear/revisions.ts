// The revisions of the method that corrects calibrated boxels. A result is shown by the one that it was stored with,
// since a project must open with its results, and says so if that is not the present one.

/** Every new solve has it in its key. */
export const revision = 2;

interface Correction {
  /** Whether the blocks' corrections are pooled over the load cases. */
  pooled: boolean;
  /** Whether boxels that are in doubt give way to the voxels. */
  reachesVoxels: boolean;
  warnings: string[];
}

const corrections: Record<number, Correction> = {
  1: {
    pooled: false,
    reachesVoxels: false,
    warnings: [
      'This result was stored by an earlier release, which corrected the boxels less exactly. To solve it again, clear the stored results.',
    ],
  },
  [revision]: { pooled: true, reachesVoxels: true, warnings: [] },
};

/** The solves of the first revision do not name it. */
export function correctionOf(solved: { revision?: number }): Correction {
  return corrections[solved.revision ?? 1];
}
