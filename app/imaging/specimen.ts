// The two masks that follow from the surface: the part as it is, and the envelope of a porous body.
import { join } from 'node:path';
import { perAxis, type Triple } from '../common/geometry';
import type { Supports } from '../engine/protocol/image-jobs';
import type { MaskFacts, SurfaceJobs } from '../engine/protocol/surface-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import { directions, wrapAlongZ } from './hull';
import type { SurfaceSettings } from './model/settings';
import type { Shape } from './operations/operation';
import type { Surface } from './surface';

/** The file of a mask or a region. */
export interface StoredMask {
  path: string;
  key: string;
}

export type Part = StoredMask & SurfaceJobs['part']['result'];
export type Envelope = StoredMask & SurfaceJobs['envelope']['result'];

const file = 'outline.nrrd';
const task = 'Finding the specimen';

/** Runs a job that writes an outline to `output`, unless it is stored. */
export async function keepMask<Value extends object>(
  step: string,
  inputs: unknown,
  runtime: StepRuntime,
  write: (output: string) => Promise<Value>,
): Promise<StoredMask & Value> {
  const { key, folder, value } = await runtime.keep(step, inputs, (draft) => write(join(draft, file)));
  return { ...value, key, path: join(folder, file) };
}

export function findPart(
  surface: Surface,
  settings: SurfaceSettings,
  { spacing }: Shape,
  runtime: StepRuntime,
): Promise<Part> {
  const voxelOf = (point: Triple): Triple => perAxis((axis) => Math.floor(point[axis] / spacing[axis]));
  const request = {
    wanted: surface.solids,
    closing: Math.floor(settings.crackWidth / 2),
    designed: settings.designed.map(voxelOf),
    leftOut: settings.leftOut.map(voxelOf),
  };
  return keepMask('part', [surface.key, request], runtime, (output) => {
    runtime.report({ task });
    return runtime.engine.run('part', { ...request, classes: surface.classes, output });
  });
}

/** The convex outline of each slice of some classes. */
export async function supportsOf(
  surface: Surface,
  wanted: number[],
  within: StoredMask | undefined,
  runtime: StepRuntime,
): Promise<Supports> {
  const { value } = await runtime.keep('supports', [surface.key, wanted, within?.key], async () => {
    const found = await runtime.engine.run('supports', {
      classes: surface.classes,
      wanted,
      outline: within?.path,
      directions,
    });
    return found.map((reaches) => reaches.map((reach) => Math.round(100 * reach) / 100));
  });
  return value;
}

/** The outermost voxels of a porous body have their centres about this far inside its true face, in voxels. */
const hullMargin = 0.3;

export async function findHull(
  surface: Surface,
  wanted: number[],
  within: StoredMask | undefined,
  { size }: Pick<Shape, 'size'>,
  runtime: StepRuntime,
): Promise<StoredMask & MaskFacts> {
  const slices = await supportsOf(surface, wanted, within, runtime);
  return keepMask('convex-hull', [surface.key, wanted, within?.key], runtime, (output) => {
    const supports = wrapAlongZ(slices).map((reaches) => reaches.map((reach) => reach + hullMargin));
    return runtime.engine.run('outline', { size, supports, output });
  });
}

export async function findEnvelope(
  surface: Surface,
  part: Part,
  shape: Shape,
  runtime: StepRuntime,
): Promise<Envelope> {
  const hull = await findHull(surface, surface.solids, part, shape, runtime);
  const inTube = surface.counts.length > surface.solids.length + 1;
  return keepMask('envelope', [hull.key, part.key], runtime, (output) => {
    runtime.report({ task });
    const outlines = { part: part.path, hull: hull.path };
    return runtime.engine.run('envelope', {
      ...outlines,
      classes: surface.classes,
      wanted: surface.solids,
      inTube,
      output,
    });
  });
}
