// The fast nonlinear models of native/models/mean_field and native/models/reduced, and what they take from the image.
import type { Triple } from '../../common/geometry';
import type { SnapshotFiles } from './field-jobs';
import type { PlainGrid } from './grid-jobs';
import type { Advance, Extent, Index, Int, Job, Voigt } from './job';
import type { EngineLaw, SolidLaws } from './law-jobs';
import type { LoadHistory, MeanState, ReflectedGrid } from './load-jobs';

/** The radii rise, and only their ratios count. Each has its unit vector. */
export interface Ellipsoid {
  radii: Triple;
  axes: Triple<Triple>;
}

export interface Fabric {
  /** For each of the job's `steps`, the share of such steps that enter or leave the phase. */
  crossings: number[];
  voxels: Index;
  pieces: Index;
  /** The voxels of its largest piece, and whether that touches both faces across each axis. */
  largest: Index;
  spans: Triple<boolean>;
  /** The longest axis of a piece over its shortest: the geometric mean, by volume. */
  elongation: number;
}

/** For each pair of phases, row by row, their cross spectrum summed over the waves near one normal. */
export interface WaveGroup {
  normal: Triple;
  weights: number[];
}

/** See native/models/mean_field/coated_tfa.h. */
export interface Coating {
  fibreShare: number;
  normal: number;
  transverseShear: number;
  axialShear: number;
}

export interface FastStep extends MeanState {
  time: number;
  temperature: number;
  /** In the order of the model's laws. */
  phases: (MeanState & { plasticStrain: number; yielded: number; backStress?: Voigt })[];
  /** Of `porous-cyclic`. */
  porosity?: number;
  pore?: Ellipsoid;
}

/** It ends with the last whole step that has an answer. */
export interface FollowedPath {
  converged: boolean;
  segment: Int;
  /** The instantaneous answer to a very small share of the first step. */
  elastic: MeanState | null;
  steps: FastStep[];
}

/** The first phase is the matrix, and a law of null is a pore. The spectrum is that of the other phases. */
export type MeanFieldModel = { phases: { law: EngineLaw | null; fraction: number; shape: Ellipsoid }[] } & (
  | { model: 'mori-tanaka'; additive: boolean }
  | { model: 'coated-tfa'; coating: Coating }
  | { model: 'porous-cyclic' }
  | { model: 'second-order'; spectrum: WaveGroup[]; bulk?: number }
);

/** See native/models/reduced/subsets.h. Its matrices lie at `offset` in the file of modes. */
export interface Subset {
  solid: Int;
  fraction: number;
  shapes: Index;
  modes: Index;
  points: Index;
  offset: Index;
}

/** Each cell's subset, the learned strains, the modes and points, and what each cause does to each mode. */
export type TrainedFiles = Record<'labels' | 'shapes' | 'modes' | 'influences', string>;

interface ReducedSolids extends SolidLaws {
  /** In which each solid's inelastic strain can lie: 0, the 5 that keep the volume, or all 6. */
  directions: Int[];
}

/** Its laws are elastic, and its grid gives each cell one material. */
export interface TrainingCell extends ReducedSolids, ReflectedGrid {
  tolerance: number;
  scheme: 'hourglass' | 'rotated';
  /** See native/models/reduced/mode_shapes.h. */
  shapes: 'constant' | 'linear' | 'learned';
  /** A factor on the hourglass stiffness of empty space, and then of each solid. */
  hourglassShares: number[];
  /** Sets of elastic laws in place of `laws`. The strains of each under the six unit loads are the learned shapes. */
  teachers: EngineLaw[][];
}

export interface SubsetLayout {
  /** For each axis, the rising positions of the cells at which a block starts. */
  cuts: Triple<Index[]>;
  /** More than one takes the place of the blocks. */
  clusters: Int;
}

/** See native/models/reduced/reduction.h. */
export interface ReducedState {
  causes: number[];
  patterns: number[];
}

export interface FastJobs {
  microstructure: Job<{ classes: string; count: Int; spacing: Triple }, { steps: Extent[]; phases: Fabric[] }>;
  spectrum: Job<{ grid: PlainGrid; phases: Int[] }, { fractions: number[]; groups: WaveGroup[] }>;
  'mean-field': Job<LoadHistory & MeanFieldModel, FollowedPath>;
  'train-reduced': Job<
    TrainingCell & SubsetLayout & { files: TrainedFiles },
    { subsets: Subset[]; solves: Int },
    Advance
  >;
  /** Gives the state of each of the `saved` steps, whose numbers rise from 0. */
  'run-reduced': Job<
    LoadHistory & ReducedSolids & { subsets: Subset[]; files: TrainedFiles; saved: Int[] },
    FollowedPath & { states: ReducedState[] }
  >;
  /** Writes the fields of each state as `load` does. */
  'rebuild-reduced': Job<
    TrainingCell & { subsets: Subset[]; files: TrainedFiles; index: string; states: (ReducedState & SnapshotFiles)[] },
    object,
    Advance
  >;
}
