// What the study adds to results.json. Forces are in N, moments in N·mm, and lengths in mm.
import type { Triple } from '../../../common/geometry';
import type { BoxelCounts } from '../../../engine/protocol/grid-jobs';
import type { StressResult } from '../../shared/stress/stress-field';
import type { FixtureSettings, loadKinds } from '../../shared/part/inputs';

export interface FixtureResult {
  region: string;
  kind: FixtureSettings['kind'] | 'moved';
  /** The force of the fixture on the part, and its moment about the centre of its nodes. */
  reaction: Triple;
  moment: Triple;
  centre: Triple;
  displacement: Triple;
}

export interface LoadResult {
  /** Null for gravity. */
  region: string | null;
  kind: (typeof loadKinds)[number];
  /** Its resultants, with the moment about the centre of its surface. */
  force: Triple;
  moment: Triple;
  centre: Triple;
  /** The mean over its surface. */
  displacement: Triple;
}

export interface CaseResult {
  name: string;
  fixtures: FixtureResult[];
  loads: LoadResult[];
  /** Between the fixtures and the only force, torque or given displacement. Null if several act, or none of these. */
  stiffness: { value: number; unit: 'N/mm' | 'N·mm/rad'; region: string } | null;
  largestDisplacement: number;
  /** What the reactions leave of the loads, as a share of them. */
  imbalance: number;
  load: StressResult;
}

/** The keys of a case are those of the one that comes nearest to yielding, or else of the most stressed. */
export interface PartResult extends Omit<CaseResult, 'name'> {
  case: string;
  cases: CaseResult[];
  scheme: 'hex8';
  hourglass: number;
  preconditioner: 'multigrid';
  iterations: number[];
  residuals: number[];
  /** The solver's own estimate, relative to the stresses. */
  estimatedError: number;
  ranks?: number;
  /** The stiffness that another project's scan has given its material, in MPa. */
  microstructure?: { project: string; stiffness: number[][] };
  grid: { voxels: Triple; boxel: Triple; cells: Triple; boxels: BoxelCounts };
  connectivity: { pieces: number; solidVoxels: number; looseIslands: number; looseFraction: number };
}
