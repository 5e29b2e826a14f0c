// What a look at a scan's headers reveals, before any voxel is read. Plain data, since it crosses between threads.
import { InputError } from '../common/errors';
import type { Triple } from '../common/geometry';
import type { VoxelType } from '../common/voxel-types';
import type { RawLayout, ScanRequest } from './settings';
import type { TiffPage } from './tiff/page';

export interface Layout {
  size: Triple;
  /** As decoded: odd bit depths are widened to the next type. */
  type: VoxelType;
  /** Values side by side in each voxel. */
  channels: number;
}

/** Voxels that lie in a file one after the other. */
export interface BytesPart {
  kind: 'bytes';
  path: string;
  offset: number;
  bigEndian: boolean;
  /** The stream at `offset` is gzip or zlib, and the voxels start after this many unpacked bytes. */
  packedSkip?: number;
}

export type ItkReader = 'tiff' | 'nrrd' | 'meta' | 'png' | 'jpeg' | 'bmp' | 'gdcm' | 'nifti' | 'vtk';

export interface ItkPart {
  kind: 'itk';
  reader: ItkReader;
  path: string;
}

/** A run of slices, and how to read it. */
export type Part = { slices: number } & (BytesPart | ItkPart | { kind: 'tiff'; pages: TiffPage[] });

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

export function damaged(path: string, cause: string): InputError {
  return new InputError('damaged-scan', `"${path}" cannot be read: ${cause}. Copy or export it again.`);
}

export function unsupported(path: string, what: string): InputError {
  return new InputError(
    'unsupported-scan',
    `"${path}" ${what}, which Tomomech does not read. Save the scan as a TIFF stack, for example with Fiji.`,
  );
}
