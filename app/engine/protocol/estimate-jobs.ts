// The jobs of native/models/bounds.
import type { Triple } from '../../common/geometry';
import type { PlainGrid } from './grid-jobs';
import type { Advance, Components, Extent, Fixed, Int, Job, Moduli } from './job';
import type { StrainScheme } from './linear-jobs';

/** Equal shapes in a cubic cell of edge 1. `width` is their diameter or edge. */
export interface RegularArray {
  shape: 'sphere' | 'cube';
  width: number;
  centres: Triple[];
}

/** Some phases of an image, or the exact shapes of an array, whose waves are kept below half of `cells`. */
export type Geometry = { grid: PlainGrid; phases: Int[] } | { array: RegularArray; cells: Extent };

/** Field k is the phase's indicator, with each wave scaled by product k of app/mechanics/green.ts, and without its mean. */
export interface Correlations {
  fraction: number;
  /** The means over the phase of each field, and of their products. */
  twoPoint: Fixed<number, 15>;
  threePoint: Fixed<Fixed<number, 15>, 15>;
  /** The chance that two points lie in the phase, if they are 0, 1, … cells apart along an axis. */
  alongAxes: Triple<number[]>;
}

export interface SeriesProblem {
  components: Components;
  order: Int;
  /** 6 × 6, for the phase that fills the rest and then for those of the geometry. */
  moduli: Moduli[];
  /** The fields are balanced stresses, and not compatible strains. */
  dual: boolean;
}

export type SeriesKind = 'brown' | 'basic' | 'eyre-milton';

export interface EstimateJobs {
  /** For each phase of the geometry. */
  correlations: Job<{ geometry: Geometry }, Correlations[]>;
  /** For each problem, the mutual energies of its unit loads. */
  'fourier-bounds': Job<
    { geometry: Geometry; problems: SeriesProblem[]; accuracy: number; maxIterations: Int },
    Moduli[],
    Advance
  >;
  /** The coefficients, from order 0 on, of the effective moduli over the reference's multiple of the matrix. */
  'contrast-series': Job<
    {
      grid: PlainGrid;
      phase: Int;
      components: Components;
      matrix: { lambda: number; shear: number };
      strains: StrainScheme;
      hourglass: number;
      series: SeriesKind;
      order: Int;
    },
    Moduli[],
    Advance
  >;
}
