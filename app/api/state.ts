// What the renderer is told. It draws this, and holds nothing else about a project.
import type { Block } from '../common/blocks';
import type { Box, Triple } from '../common/geometry';
import type { InputProblem } from '../common/input-problems';
import type { InputSchema } from '../common/inputs';
import type { VoxelType } from '../common/voxel-types';
import type { LibraryEntry } from '../materials/library';
import type { PhaseShare } from '../project/pipeline';
import type { RecipeInput } from '../project/recipe';
import type { ScanFacts } from '../project/scan-facts';
import type { UserSettings } from '../project/user-settings';
import type { Choice } from '../scans/source';

export type StepName = 'scan' | 'prepare' | 'segment' | 'materials' | 'studies' | 'report';

export interface StepState {
  state: 'done' | 'working' | 'todo' | 'stale' | 'blocked' | 'failed';
  /** A few words for the list of steps. */
  reason: string;
}

export interface VolumeView {
  /** Changes whenever a voxel does. */
  key: string;
  size: Triple;
  spacing: Triple;
  type: VoxelType;
  range: [number, number];
  /** The range without its rarest extremes. */
  window: [number, number];
}

export interface Problem {
  step: StepName;
  code: string;
  message: string;
  choice?: Choice;
}

export interface FieldsView {
  key: string;
  steps: string[];
  quantities: { name: string; title: string }[];
  deformable: boolean;
}

export interface StudyState {
  id: string;
  type: string;
  status: 'waiting' | 'blocked' | 'queued' | 'running' | 'ok' | 'stale' | 'not-converged' | 'failed';
  problem?: string;
  /** While a study is stale, these are its earlier results. */
  blocks: Block[];
  cost?: { cells: Triple; bytes: number; seconds?: [number, number] };
  fields?: FieldsView;
}

export interface ProjectState {
  /** Differs for each opening. */
  opening: number;
  path: string;
  name: string;
  recipe: RecipeInput;
  canUndo: boolean;
  canRedo: boolean;
  notice?: string;
  steps: Record<StepName, StepState>;
  problem?: Problem;
  scan?: ScanFacts;
  /** The grey values as imported, and after each operation that has run. */
  stages: VolumeView[];
  segmentation?: { key: string; thresholds?: number[]; phases: PhaseShare[]; warnings: string[] };
  /** Changes with the mask, if there is one. */
  maskKey?: string;
  /** The box that the studies solve. */
  box?: Box;
  studies: StudyState[];
  report?: { folder: string; number: number };
}

export interface Activity {
  task: string;
  fraction?: number;
  secondsLeft?: number;
  /** Of the running solve: the iterations and residuals of each load case. */
  residuals: Record<string, [number, number][]>;
}

export interface Update {
  revision: number;
  activity: Activity | null;
  /** Left out if it has not changed since the revision that the renderer has. */
  project?: ProjectState | null;
}

export interface Catalogue {
  version: string;
  recipe: InputSchema;
  studies: { type: string; title: string; question: string; summary: string }[];
  library: LibraryEntry[];
  examples: { id: string; title: string; summary: string }[];
  memory: number;
}

export type Settings = Pick<UserSettings, 'recent' | 'materials' | 'layout'>;

export interface Listing {
  folder: string;
  parent: string | null;
  entries: { name: string; path: string; kind: 'folder' | 'project' | 'file' }[];
  /** Entries beyond those listed. */
  more: number;
}

export interface Failure {
  error: string;
  code?: string;
  problems?: InputProblem[];
}
