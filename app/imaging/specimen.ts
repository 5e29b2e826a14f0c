// The two masks that follow from the surface: the part as it is, and the envelope of a porous body.
import { join } from 'node:path';
import { perAxis, type Triple } from '../common/geometry';
import type { Supports } from '../engine/image-jobs';
import type { Outlined, SurfaceJobs } from '../engine/surface-jobs';
import type { Workshop } from '../scans/import';
import { directions, wrapAlongZ } from './hull';
import type { SurfaceSettings } from './model/settings';
import type { Shape } from './operations/operation';
import type { Surface } from './surface';

/** The file of a mask or a region. */
export interface StoredOutline {
  path: string;
  key: string;
}

export type Part = StoredOutline & SurfaceJobs['part']['result'];
export type Envelope = StoredOutline & SurfaceJobs['envelope']['result'];

const file = 'outline.nrrd';
const task = 'Finding the specimen';

/** Runs a job that writes an outline to `output`, unless it is stored. */
export async function keepOutline<Value extends object>(
  step: string,
  inputs: unknown,
  workshop: Workshop,
  write: (output: string) => Promise<Value>,
): Promise<StoredOutline & Value> {
  const { key, folder, value } = await workshop.keep(step, inputs, (draft) => write(join(draft, file)));
  return { ...value, key, path: join(folder, file) };
}

export function findPart(
  surface: Surface,
  settings: SurfaceSettings,
  { spacing }: Shape,
  workshop: Workshop,
): Promise<Part> {
  const voxelOf = (point: Triple): Triple => perAxis((axis) => Math.floor(point[axis] / spacing[axis]));
  const request = {
    wanted: surface.solids,
    closing: Math.floor(settings.crackWidth / 2),
    designed: settings.designed.map(voxelOf),
    leftOut: settings.leftOut.map(voxelOf),
  };
  return keepOutline('part', [surface.key, request], workshop, (output) => {
    workshop.report({ task });
    return workshop.engine.run('part', { ...request, classes: surface.classes, output });
  });
}

/** The convex outline of each slice of some classes. */
export async function supportsOf(
  surface: Surface,
  wanted: number[],
  within: StoredOutline | undefined,
  workshop: Workshop,
): Promise<Supports> {
  const { value } = await workshop.keep('supports', [surface.key, wanted, within?.key], async () => {
    const found = await workshop.engine.run('supports', {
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
  within: StoredOutline | undefined,
  { size }: Pick<Shape, 'size'>,
  workshop: Workshop,
): Promise<StoredOutline & Outlined> {
  const slices = await supportsOf(surface, wanted, within, workshop);
  return keepOutline('convex-hull', [surface.key, wanted, within?.key], workshop, (output) => {
    const supports = wrapAlongZ(slices).map((reaches) => reaches.map((reach) => reach + hullMargin));
    return workshop.engine.run('outline', { size, supports, output });
  });
}

export async function findEnvelope(surface: Surface, part: Part, shape: Shape, workshop: Workshop): Promise<Envelope> {
  const hull = await findHull(surface, surface.solids, part, shape, workshop);
  const inTube = surface.counts.length > surface.solids.length + 1;
  return keepOutline('envelope', [hull.key, part.key], workshop, (output) => {
    workshop.report({ task });
    const outlines = { part: part.path, hull: hull.path };
    return workshop.engine.run('envelope', {
      ...outlines,
      classes: surface.classes,
      wanted: surface.solids,
      inTube,
      output,
    });
  });
}
