// What the engine's protocol is written in. scripts/protocol turns this folder into the engine's C++ types.
// Volumes are paths of files in the form of volume-file.ts.
import type { Triple } from '../../common/geometry';

/** A job without a result resolves to an empty object. */
export interface Job<Request, Result = object, Event = never> {
  request: Request;
  result: Result;
  event: Event;
}

/** A job that several MPI ranks can share. */
export interface SharedJob<Request, Result, Event> extends Job<Request, Result, Event> {
  shared: true;
}

/** The event of a job that only tells how far it has come. */
export interface Advance {
  fraction: number;
}

/** A small whole number, such as a position in a list. The engine refuses a fraction. */
export type Int = number;
/** A whole number of 64 bits, such as a count of voxels. */
export type Index = number;
/** A number that may have overflowed. JSON then carries null, which the engine reads as NaN. */
export type Unbounded = number;
/** A list whose length the engine checks. */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- Only the generator reads the length.
export type Fixed<Value, Length extends number> = Value[];

/** Counts or positions of voxels along x, y and z. */
export type Extent = Triple<Index>;
/** In the order xx, yy, zz, yz, xz, xy. */
export type Voigt = Fixed<number, 6>;
export type Moduli = Fixed<Voigt, 6>;
export type Matrix3 = Fixed<Fixed<number, 3>, 3>;

export interface VoxelBox {
  from: Extent;
  size: Extent;
}

/** The voxels `from + step * i` for every i below `size`. */
export interface VoxelSamples extends VoxelBox {
  step: Extent;
}

/** Unknowns at a node: three displacements, or one temperature. */
export type Components = 1 | 3;
export type Precision = 'single' | 'double';

/** The keys that every request has, beside its own. */
export interface Envelope {
  job: string;
  threads?: Int;
  /** The folder in which FFTW keeps its plans. */
  wisdom?: string;
}

export interface Failure {
  kind: 'input' | 'memory' | 'disk' | 'internal';
  message: string;
}
