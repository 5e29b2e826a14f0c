// What a study is. The form, the result panel, the terminal summary, the report and the reference all come from this.
import type { z } from 'zod';
import type { Block } from '../common/blocks';
import type { LengthUnit } from '../common/format';
import type { Triple } from '../common/geometry';
import type { Keep } from '../common/keep';
import type { LinearField, Quantity } from '../engine/jobs';
import type { Shape } from '../imaging/operations/operation';
import type { Material } from '../materials/schema';
import type { Workshop } from '../scans/import';
import type { GridSettings } from './grid';
import type { StoredVolume } from '../imaging/solved-box';

export interface Phase {
  label: number;
  name: string;
  material: Material;
}

/** What is known of the specimen before it is segmented. */
export interface Outline extends Shape {
  /** Of the box that is solved, in the prepared scan. */
  from: Triple;
  lengthUnit: LengthUnit;
  phases: Phase[];
  grid: GridSettings;
}

export interface Specimen extends Outline {
  /** A volume of positions in `phases`. */
  classes: StoredVolume;
  /** The voxels that hold a second phase, if partial volumes are wanted. */
  blend?: StoredVolume;
  phases: (Phase & { voxels: number })[];
}

export interface StudyContext extends Workshop {
  specimen: Specimen;
  /** Like `keep`, for the long steps. When only stored solves are wanted, it throws in place of starting one. */
  solve: Keep;
}

export interface FieldQuantity {
  name: string;
  title: string;
  unit: string;
  /** Whether zero lies in the middle of its colours. */
  signed: boolean;
  quantity: Quantity;
}

/** What the views, pictures and exports can ask of a solved study. */
export interface FieldSet {
  /** Changes whenever a value of the fields does. */
  key: string;
  /** The last is the one to show first. */
  steps: { label: string; field: LinearField }[];
  /** The first is the one to show first. */
  quantities: FieldQuantity[];
}

export type Outcome<Result> = { seconds: number; warnings: string[] } & (
  | { status: 'ok'; result: Result; fields?: FieldSet }
  | { status: 'not-converged'; iterations: number[]; residuals: (number | null)[] }
);

export interface Cost {
  cells: Triple;
  bytes: number;
  /** Typical least and most, for the whole study, in passes of an elastic iteration over the cells. */
  passes: [number, number];
}

export interface Study<Inputs extends z.ZodObject = z.ZodObject, Result extends object = object> {
  type: string;
  title: string;
  /** The user's question, which groups the studies in the chooser. */
  question: string;
  summary: string;
  inputs: Inputs;
  /** Throws an InputError for whatever would stop the run. It is quick, and is called before the scan is read. */
  plan(inputs: z.output<Inputs>, outline: Outline): Cost;
  run(inputs: z.output<Inputs>, context: StudyContext): Promise<Outcome<Result>>;
  present(result: Result): Block[];
}
