// Which voxels are specimen, and which the air around it.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../common/errors';
import { perAxis, type Box } from '../common/geometry';
import { airThreshold } from '../common/histogram';
import { label } from '../common/inputs';
import type { Supports } from '../engine/image-jobs';
import type { Statistics } from '../engine/jobs';
import type { GreyVolume, Workshop } from '../scans/import';
import { bridgeDents, directions, enlarge, fitShape, shrink } from './hull';

export const maskSchema = z
  .enum(['none', 'auto', 'cylinder', 'box'])
  .prefault('none')
  .meta(
    label(
      'Specimen',
      'What lies outside is neither pore nor solid, and studies run on the largest box inside. auto is the convex outline of each slice; cylinder and box are fitted to it.',
      {
        choices: { none: 'Fills the whole scan', auto: 'Automatic outline', cylinder: 'Cylinder', box: 'Box' },
      },
    ),
  );

export type MaskShape = z.output<typeof maskSchema>;

export interface Mask {
  path: string;
  key: string;
  voxels: number;
  innerBox: Box;
  /** Of the grey values inside. */
  statistics: Statistics;
}

/** The outline is found on a binned copy with at most this many voxels across, which also has less noise. */
const mostAcross = 400;
/** Blur and noise put the outermost bright voxels this far into the air, in voxels of that copy. */
const margin = 1.5;

function binningOf({ size }: GreyVolume): number {
  return Math.min(size[0], size[1], Math.ceil(Math.max(size[0], size[1]) / mostAcross));
}

function noSpecimen(): InputError {
  return new InputError(
    'no-specimen',
    'No specimen stands out from the air. If the pores are bright, invert the scan. Otherwise set "specimen" to none.',
  );
}

/** The convex outline of whatever is brighter than air. */
export async function measureHull(grey: GreyVolume, workshop: Workshop): Promise<Supports> {
  const { engine } = workshop;
  const factor = perAxis((axis) => Math.min(grey.size[axis], binningOf(grey)));
  const { value } = await workshop.keep('hull', grey.key, async (draft) => {
    workshop.report({ task: 'Finding the specimen' });
    const [binned, classes] = [join(draft, 'binned.nrrd'), join(draft, 'classes.nrrd')];
    const size = perAxis((axis) => Math.floor(grey.size[axis] / factor[axis]));
    await engine.run('filter', { volume: grey.path, filter: { kind: 'bin', factor }, size, output: binned });
    await engine.run('segment', {
      volume: binned,
      thresholds: [airThreshold(grey.statistics.histogram)],
      output: classes,
    });
    const supports = await engine.run('supports', { classes, directions });
    await Promise.all([rm(binned), rm(classes)]);
    if (supports.every(({ length }) => length === 0)) throw noSpecimen();
    return bridgeDents(supports).map((reaches) => reaches.map((reach) => Math.round(100 * reach) / 100));
  });
  return enlarge(value, factor, grey.size[2]);
}

export async function maskSpecimen(
  grey: GreyVolume,
  shape: Exclude<MaskShape, 'none'>,
  workshop: Workshop,
): Promise<Mask> {
  const file = 'outline.nrrd';
  const { key, folder, value } = await workshop.keep('mask', { grey: grey.key, shape }, async (draft) => {
    const hull = await measureHull(grey, workshop);
    const supports = shrink(shape === 'auto' ? hull : fitShape(hull, shape), margin * binningOf(grey), grey.size);
    const outline = join(draft, file);
    const found = await workshop.engine.run('outline', { size: grey.size, supports, output: outline });
    if (found.voxels === 0) throw noSpecimen();
    return { ...found, statistics: await workshop.engine.run('statistics', { volume: grey.path, outline }) };
  });
  return { ...value, key, path: join(folder, file) };
}
