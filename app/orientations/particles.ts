// Splits a phase into its particles, by a watershed on the distance map. See native/image/particles.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { perAxis, product, type Triple } from '../common/geometry';
import type { Keep } from '../common/keep';
import type { Selection } from '../engine/protocol/morphology-jobs';
import type { BasinGrouping } from '../engine/protocol/particle-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import { checkDiskSpace } from '../scans/limits';
import type { SplitSettings } from './particle-settings';

/** The volume of a ball three voxels wide. Anything smaller has no shape, and may be noise. */
export const leastVoxels = 14;

export interface WatershedRequest {
  selection: Selection;
  /** Stands for the selection's classes. */
  classesKey: string;
  size: Triple;
  /** Whether the air around the specimen is no wall to the phase. */
  isOpenOutside: boolean;
}

/** The slow part, which does not depend on the sensitivity. */
export interface Watershed extends Pick<BasinGrouping, 'folder' | 'counts'> {
  key: string;
  selection: Selection;
  size: Triple;
  seconds: number;
}

export async function findWatershed(
  { selection, classesKey, size, isOpenOutside }: WatershedRequest,
  runtime: StepRuntime,
  keep: Keep = runtime.keep,
): Promise<Watershed> {
  const identity = { ...selection, classes: classesKey, isOpenOutside };
  const { key, folder, value } = await keep('basins', identity, async (draft) => {
    const [task, started] = ['Splitting the particles', performance.now()];
    runtime.report({ task });
    await checkDiskSpace(draft, 23 * product(size), task);
    const counts = await runtime.engine.run('basins', { ...selection, isOpenOutside, folder: draft }, ({ fraction }) =>
      runtime.report({ task, fraction }),
    );
    for (const scratch of ['nearest', 'heights', 'sides']) await rm(join(draft, `${scratch}.nrrd`));
    return { counts, seconds: (performance.now() - started) / 1000 };
  });
  return { key, folder, selection, size, ...value };
}

/** At 0 no neck parts two particles. At 0.5 one must be 14 % thinner than the smaller of them, and at 1 by 2 %. */
export function groupingOf({ folder, counts, selection }: Watershed, sensitivity: number): BasinGrouping {
  const noise = 0.3 * (1 - sensitivity / 2) * Math.max(...selection.spacing);
  return { folder, counts, depth: 0.02 ** sensitivity, noise, leastVoxels };
}

export interface Split {
  key: string;
  count: number;
  contactCount: number;
  /** For each correction, whether it found something to change. */
  isApplied: boolean[];
  /** The paths of the volume of particle numbers, and of the tables of the particles and of their contacts. */
  numbers: string;
  table: string;
  contacts: string;
}

export async function splitParticles(
  watershed: Watershed,
  { sensitivity, edits }: SplitSettings,
  runtime: StepRuntime,
): Promise<Split> {
  const { selection, size } = watershed;
  const grouping = groupingOf(watershed, sensitivity);
  const filesIn = (folder: string): Pick<Split, 'numbers' | 'table' | 'contacts'> => ({
    numbers: join(folder, 'numbers.nrrd'),
    table: join(folder, 'table.nrrd'),
    contacts: join(folder, 'contacts.nrrd'),
  });
  const placed = edits.map(({ op, at }) => ({
    op,
    voxel: perAxis((axis) => Math.floor(at[axis] / selection.spacing[axis])),
  }));
  const identity = [{ ...grouping, folder: watershed.key }, placed];
  const { key, folder, value } = await runtime.keep('particles', identity, async (draft) => {
    const task = 'Measuring the particles';
    runtime.report({ task });
    await checkDiskSpace(draft, 4 * product(size), task);
    return runtime.engine.run('particles', { ...selection, grouping, edits: placed, ...filesIn(draft) });
  });
  return { key, ...value, contactCount: value.contacts, ...filesIn(folder) };
}
