// What `import … from 'tomomech'` offers. Lengths are in mm and stresses in MPa; docs/scripting.md has examples.

/** A project as its YAML file has it. docs/reference.md lists every key. */
export interface Recipe {
  [key: string]: unknown;
  name?: string;
  scan: { [key: string]: unknown; path?: string; voxelSize?: number | string | (number | string)[] };
  phases?: { label: number; name?: string; material?: string | Record<string, unknown> }[];
  studies?: { [input: string]: unknown; type: string; id?: string }[];
}

export type ExportFormat =
  'csv' | 'xlsx' | 'vti' | 'pvd' | 'tiff' | 'nrrd' | 'stl' | 'material-card' | 'deck' | 'fans' | 'svg' | 'png';

export interface Options {
  /** Where the files go. Without it, none is written. */
  out?: string;
  /** Whether `out` gets the report. It does by default. */
  report?: boolean;
  exports?: ExportFormat[];
  /** Also writes these fields as NRRD, and chooses those of the exports for ParaView. */
  fields?: string[];
  threads?: number;
  /** Where the paths of a recipe object start. By default the working folder. */
  folder?: string;
  /** Makes the call reject with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: { task: string; fraction?: number }) => void;
}

/** Tensors are in the order xx, yy, zz, yz, xz, xy. Which keys it has depends on its type. */
export interface StudyResult {
  [key: string]: unknown;
  type: string;
  /** Only a study that is `ok` has a result. The warnings of the others say why. */
  status: 'ok' | 'not-converged' | 'failed' | 'cancelled';
  seconds: number;
  warnings: string[];
  stiffness?: number[][];
  engineering?: { young: number[]; shear: number[] };
  conductivity?: number[][];
  apparentModulus?: number;
  porosity?: { total: number; open: number; closed: number };
  steps?: { time: number; strain: number[]; stress: number[] }[];
  peakStress?: number;
  errorBudget?: { ranges: { name: string; value: number; low: number; high: number }[] } | null;
}

/** What results.json holds. */
export interface Results {
  format: number;
  version: string;
  name: string;
  scan: { size: number[]; spacing: number[]; lengthUnit: 'mm' | 'voxels'; checksum: string };
  /** Null with neither a mask nor automatic choices. The fractions of the phases are of its volume, in mm³. */
  specimen: { shape: string; volume: number } | null;
  phases: { label: number; name: string; fraction: number }[];
  warnings: string[];
  /** Empty when the scan was read with confidence. */
  doubts: { code: string; message: string }[];
  studies: Record<string, StudyResult>;
}

export interface BatchOptions extends Options {
  out: string;
  /** Relative to the working folder. These two take the place of the project's own `batch`. */
  scans?: string[];
  sweep?: { key: string; values: unknown[] }[];
  /** Reads each scan by itself, in place of using the project's grey levels or thresholds. */
  chooseAnew?: boolean;
}

export interface BatchRun {
  name: string;
  /** One for each swept input. */
  values: unknown[];
  /** Holds its results.json. */
  folder: string;
  status: 'ok' | 'not-converged' | 'bad-input' | 'failed';
  /** Whether an earlier batch had done it. */
  reused: boolean;
  problem?: string;
  porosity: number | null;
  pass: boolean | null;
  warnings: string[];
  studies: {
    id: string;
    measures: { title: string; part?: string; unit: string; value: number | null; range?: [number, number] }[];
  }[];
}

/** Bad input. The message names the cause and the next step. */
export declare class InputError extends Error {
  /** Stays the same when the wording changes. */
  readonly code: string;
}

/** Runs a project file or a recipe. It rejects with an `InputError` for bad input, but not for a study that fails. */
export declare function run(project: string | Recipe, options?: Options): Promise<Results>;

/** Applies a project to many scans or values, as `tomomech batch` does. */
export declare function batch(project: string | Recipe, options: BatchOptions): Promise<BatchRun[]>;

/** The JSON Schema of a project. */
export declare function schema(): object;
