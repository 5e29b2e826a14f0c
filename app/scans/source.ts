// What a look at a scan's headers reveals, before any voxel is read. Plain data, since it crosses between threads.
import { InputError } from '../common/errors';
import type { Triple } from '../common/geometry';
import type { Layout } from './layout';
import type { RawLayout, ScanRequest } from './settings';
import type { TiffPage } from './tiff/page';

/** How stored values differ from little-endian ones of the scan's type. */
export interface Coding {
  bigEndian: boolean;
  /** Integers of 64 bits, which become float64. */
  wide?: 'int64' | 'uint64';
  /** The bits above these hold something else. */
  usedBits?: number;
}

/** Voxels that lie in a file one after the other. */
export interface BytesPart extends Coding {
  kind: 'bytes';
  path: string;
  offset: number;
  /** The stream at `offset` is encoded, and the voxels start after this many decoded bytes. */
  packedSkip?: number;
  /** Of such a stream, unless it is gzip or zlib. */
  encoding?: 'bzip2' | 'text';
}

export type ItkReader = 'tiff' | 'nrrd' | 'meta' | 'jpeg' | 'gdcm';

export interface ItkPart {
  kind: 'itk';
  reader: ItkReader;
  path: string;
  /** What ITK applies to the stored values, and has to be undone. */
  rescale?: { slope: number; intercept: number };
}

export interface VtiPart extends Coding {
  kind: 'vti';
  path: string;
  offset: number;
  /** Of each count before the values. */
  countBytes: number;
  base64: boolean;
  packed: boolean;
}

export interface Hdf5Part {
  kind: 'hdf5';
  path: string;
  dataset: string;
  /** Positions along the axes before z. */
  leading: number[];
  zFastest: boolean;
  /** Slices in a chunk. */
  chunkDepth: number;
}

export interface BmpPart {
  kind: 'bmp';
  path: string;
  offset: number;
  bits: number;
  topDown: boolean;
}

export type Extent = [offset: number, length: number];

/** A run of slices, and how to read it. */
export type Part = { slices: number } & (
  | BytesPart
  | ItkPart
  | VtiPart
  | Hdf5Part
  | BmpPart
  | { kind: 'png'; path: string }
  | { kind: 'extents'; path: string; extents: Extent[] }
  | { kind: 'tiff'; pages: TiffPage[] }
);

export function filesOf(part: Part): string[] {
  return part.kind === 'tiff' ? part.pages.map(({ path }) => path) : [part.path];
}

export interface Calibration {
  /** In mm. */
  voxelSize: Triple<number | null>;
  /** Where it was found, in the user's words. */
  origin: string;
}

/** A key of `scan` with several possible values. */
export interface Choice {
  key: 'series' | 'channel' | 'timePoint';
  options: { value: string | number; label: string }[];
}

export interface StoredScan extends Layout {
  format: string;
  parts: Part[];
  /** The most trustworthy first. */
  calibrations?: Calibration[];
  /** A spacing without a unit. It gives the voxels' shape, but not their size. */
  bareSpacing?: Triple;
  /** Of a headerless file, as given or guessed. */
  raw?: RawLayout;
  warnings?: string[];
  choices?: Choice[];
  /** Files of the folder that are no part of the scan. */
  leftOut?: { name: string; reason: string }[];
  /** The stack that this single slice seems to belong to. */
  stack?: { path: string; series: string; slices: number };
}

export interface Format {
  /** In lower case, with the dot. */
  extensions: string[];
  /** Whether a file starts like this format, whatever its name. */
  recognises?(start: Buffer): boolean;
  /** Whether a folder of such files is a stack. */
  slices?: boolean;
  probe(request: ScanRequest): StoredScan | Promise<StoredScan>;
}

export class ChoiceNeeded extends InputError {
  constructor(
    message: string,
    readonly choice: Choice,
  ) {
    super('choice-needed', message);
  }
}
