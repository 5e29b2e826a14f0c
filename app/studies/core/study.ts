// What a study is. The form, the result panel, the terminal summary, the report and the reference all come from this.
import type { z } from 'zod';
import type { Block, Figure } from '../../common/blocks';
import type { LengthUnit } from '../../common/format';
import type { Box, Triple } from '../../common/geometry';
import type { Keep } from '../../common/keep';
import type { StepRuntime } from '../../engine/step-runtime';
import type { FineVolumes } from '../../imaging/contrast';
import type { Shape } from '../../imaging/operations/operation';
import type { ScanPrecision } from '../../imaging/precision';
import type { RegionSettings } from '../../imaging/regions/settings';
import type { StoredMask } from '../../imaging/specimen';
import type { StoredVolume } from '../../imaging/stored-volume';
import type { ThresholdRange } from '../../imaging/threshold-range';
import type { Material } from '../../materials/schema';
import type { Orientation } from '../../orientations/settings';
import type { OrientedImage } from '../../orientations/split';
import type { GreyVolume } from '../../scans/import';
import type { NamedOutcome } from './crossings';
import type { Digest } from './digest';
import type { ElasticTest } from './elastic-test';
import type { FieldSet } from './fields';
import type { GridSettings } from './grid';
import type { LiveModel } from './live-model';
import type { RecordSet } from './records';

export interface Phase {
  label: number;
  name: string;
  material: Material;
  orientation?: Orientation;
  /** Of one part of a phase that has many orientations: the number of its grain, or of its patch of directions. */
  grain?: number;
}

/** What is known of the specimen before it is segmented. */
export interface SpecimenSpec extends Shape {
  /** Of the box that is solved, in the prepared scan. */
  from: Triple;
  lengthUnit: LengthUnit;
  phases: Phase[];
  grid: GridSettings;
  /** The size of the prepared scan, the voxels of the specimen in it, and the regions that the recipe names. */
  whole?: { size: Triple; voxels: number; regions: RegionSettings[] };
}

export interface Specimen extends SpecimenSpec {
  /** A volume of positions in `phases`. */
  classes: StoredVolume;
  /** The voxels that hold a second phase, if partial volumes are wanted. */
  blend?: StoredVolume;
  /** `voxels` are those of the box. `fraction` is of the whole image, and counts partial volumes. */
  phases: (Phase & { voxels: number; fraction?: number })[];
  /** What a reader of any result for this box should know. */
  warnings?: string[];
  /** The share of the box's section that stresses refer to. The air around a masked specimen is the last phase. */
  fill?: number;
  /** Of a specimen test: the box's length over the gauge length, by which the user's strains exceed the box's. */
  stretch?: number;
  /** Of a specimen test: whether it has end plates, which its gauge length leaves out. */
  hasPlates?: boolean;
  /**
   * A phase with many orientations is in `phases` once for each, with its material turned. `plain` is then the specimen
   * with each phase once, and `whole` the volume that `classes` is cut from.
   */
  split?: { plain: Specimen; whole: StoredVolume };
}

/** The whole segmented scan. Its phases need no materials. */
export interface SegmentedImage extends Shape {
  lengthUnit: LengthUnit;
  /** The prepared scan. */
  grey: GreyVolume;
  /** A volume of positions in `phases`. The position after the last is the air around the specimen. */
  classes: StoredVolume;
  phases: (Omit<Phase, 'material'> & { material?: Material; voxels: number })[];
  /** The recipe's phases that the scan does not hold. */
  absent: Partial<Phase>[];
  /** Whether the grey values tell where the surface lies within a voxel, as those of labels do not. */
  hasGreys: boolean;
  masked: boolean;
  /** The largest box inside the specimen. */
  innerBox: Box;
  /** Whether the mask follows the surface of a part. */
  isPart: boolean;
  /** The share of the specimen that lies in the outermost voxels of a mask that holds all its solid. */
  skin: number;
  /** What the method `contrast` knows beyond whole voxels. */
  fine?: FineVolumes;
  /** Where this is only a region of the image. The rest of the specimen then has the position after that of the air. */
  region?: { name: string; outline: StoredMask; whole: SegmentedImage };
  /** The image within the region of this name. Without a name, the whole. */
  within(name: string | undefined): Promise<SegmentedImage>;
  /** Nothing for a scan that is segmented already. */
  precision(): Promise<ScanPrecision | undefined>;
  /** Nothing, if the phases do not come from thresholds on grey values. `withAir` counts a part's surface too. */
  thresholdRange(withAir?: boolean): Promise<ThresholdRange | undefined>;
}

export interface StudyContext extends StepRuntime {
  image: SegmentedImage;
  /** The box to solve. Throws if a phase lacks its material. */
  specimen(): Promise<Specimen>;
  /** The classes of the whole image with no solid masked out, and their partial volumes if those are wanted. */
  withAllSolid(): Promise<{ classes: StoredVolume; blend?: StoredVolume }>;
  /** Nothing, unless a phase has many orientations. */
  oriented(): Promise<OrientedImage | undefined>;
  /** The outcome of a study that the project lists before this one. */
  earlier(id: string): Promise<Outcome<object>>;
  /** The same for any other study. That one may name only studies before itself. */
  other(id: string): Promise<Outcome<object>>;
  /** Another project, by its path from this one's folder. Its steps are stored with this one's. */
  project(path: string): Promise<OtherProject>;
  /** Of the project: the paths in a recipe start here. */
  folder: string;
  /** Like `keep`, for the long steps. When only stored solves are wanted, it throws in place of starting one. */
  solve: Keep;
}

export interface OtherProject {
  studies: { id: string; type: string; [key: string]: unknown }[];
  study(id: string): Promise<Outcome<object>>;
  /** For solves on its scan. */
  context(): Promise<Pick<StudyContext, 'image' | 'specimen'>>;
}

export type Outcome<Result> = { seconds: number; warnings: string[] } & (
  | { status: 'ok'; result: Result; fields?: FieldSet; records?: RecordSet; live?: LiveModel }
  | {
      status: 'not-converged';
      iterations: number[];
      residuals: (number | null)[];
      /** Of a load history: the keys and the blocks of the steps that did converge. */
      reached?: { result: object; blocks: Block[] };
    }
);

/** Shares of the voxels that are no pore, and of the cells that hold several phases. */
export interface Census {
  solid: number;
  mixed: number;
}

export interface Cost {
  cells: Triple;
  /** What the study plans for, before the scan is read. */
  bytes: number;
  /** What it will take, where that depends on the scan. */
  likelyBytes?: (census: Census) => number;
  /** Typical least and most, for the whole study, in passes of an elastic iteration over the cells. */
  passes: [number, number];
  /** By default their geometric mean. */
  likelyPasses?: number;
}

export interface Study<Inputs extends z.ZodObject = z.ZodObject, Result extends object = object> {
  type: string;
  title: string;
  /** The user's question, which groups the studies in the chooser. */
  question: string;
  summary: string;
  inputs: Inputs;
  /** What the window gives a new study of this type, beyond the defaults. */
  starter?: Partial<z.input<Inputs>>;
  /**
   * Throws an InputError for whatever would stop the run. It is quick, and is called before the scan is read.
   * A study that only measures the image has no cost, and needs no materials.
   */
  plan(inputs: z.output<Inputs>, spec: SpecimenSpec): Cost | undefined;
  run(inputs: z.output<Inputs>, context: StudyContext): Promise<Outcome<Result>>;
  /** Further keys of its result, which need the outcomes of the project's other studies. It is called after them all. */
  relate?(outcome: Outcome<Result>, all: NamedOutcome[], runtime: StepRuntime): Promise<Partial<Result>>;
  /** What other programs need to repeat its elastic solve. */
  elasticTest?(result: Result): ElasticTest;
  /** Whether its fields may hold a dataset for other programs. */
  hasDataset?: boolean;
  /** Whether it serves the study of methods more than a lab's work, so that the chooser folds it away. */
  isResearch?: boolean;
  /** Whether several MPI ranks can share its solves. */
  isShared?: boolean;
  /** Whether it inspects a part, whose report then starts with a certificate. */
  inspects?: boolean;
  /** What a certificate shows of it, where that is not its first figures. */
  certified?(result: Result): Figure[];
  present(result: Result): Block[];
  digest: Digest<Result>;
}
