// The jobs of native/physics/flow. Lengths are in the unit of the spacing.
import type { Triple } from '../../common/geometry';
import type { Extent, Index, Int, Job } from './job';
import type { SolveState } from './linear-jobs';

/** The fluid fills the `wanted` classes, and is driven along the axis. */
export interface FlowPores {
  classes: string;
  wanted: Int[];
  spacing: Triple;
  sides: 'periodic' | 'mirror' | 'sealed';
  axis: Int;
}

export interface FlowJobs {
  /** The pores that lead through the box: their voxels, their walls, and the largest ball that passes. */
  'flow-paths': Job<FlowPores & { scratch: string }, { voxels: Index; area: number; throat: number }>;
  /** `column` is the permeability's, over the whole box. Without a path it is zero, and no field is written. */
  flow: Job<
    FlowPores & {
      tolerance: number;
      maxIterations: Int;
      fields?: { speed: string; pressure: string; streamlines: string; cells: Extent };
    },
    SolveState & { column: Triple; tortuosity: number; fastest: { voxel: Extent; speed: number } },
    SolveState
  >;
}
