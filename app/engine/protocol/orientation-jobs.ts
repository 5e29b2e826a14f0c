// The jobs of native/image/grains.
import type { Triple } from '../../common/geometry';
import type { Advance, Components, Extent, Index, Int, Job, Matrix3, Moduli } from './job';

/** A grain holds the points whose squared distance from its centre, less its weight, is the least. */
export interface Seed {
  centre: Triple;
  weight: number;
}

/** The voxels of one class that have one grain number. */
export interface ClassPart {
  parent: Int;
  number: number;
  voxels: Index;
  voxel: Extent;
}

/** Faces whose corners run counter-clockwise, seen from outside. It may reach beyond its periodic box. */
export type Polyhedron = Triple[][];

/** The classes of an image, or one polyhedron for each material. Nothing varies along a flat axis. */
export type GrainGeometry = { lengths: Triple; flat: Triple<boolean> } & (
  { classes: string } | { polyhedra: Polyhedron[] }
);

export interface OrientationJobs {
  /** Writes periodic grains, numbered from 1. The result is their seeds after `rounding` moves to the centroids. */
  'grain-map': Job<{ size: Extent; spacing: Triple; seeds: Seed[]; rounding: Int; output: string }, Seed[]>;
  /** See native/image/grains/fibre_directions.h. The output holds positions in `sums`. */
  'fibre-directions': Job<
    {
      volume: string;
      classes: string;
      position: Int;
      spacing: Triple;
      smoothing: number;
      window: number;
      scratch: string;
      output: string;
    },
    { sums: Triple[]; tensor: Matrix3; clarity: number },
    Advance
  >;
  /** See native/image/grains/split_classes.h. Null if there are more than `most` parts. */
  'split-classes': Job<
    {
      classes: string;
      count: Int;
      splits: { position: Int; numbers: string }[];
      most: Index;
      output: string;
      rows: string;
    },
    ClassPart[] | null
  >;
  /** For each problem and each order, the mutual energies of the unit loads, as `fourier-bounds` gives them. */
  'grain-bounds': Job<
    {
      geometry: GrainGeometry;
      orders: Index[];
      problems: { components: Components; moduli: Moduli[]; dual: boolean }[];
      accuracy: number;
      maxIterations: Int;
    },
    Moduli[][],
    Advance
  >;
  /** The real and imaginary part of each polyhedron's Fourier coefficient, for each number of periods in `turns`. */
  'shape-coefficients': Job<{ polyhedra: Polyhedron[]; lengths: Triple; turns: Extent[] }, [number, number][][]>;
}
