// Masks that are convex in each slice, and keep a margin inside the specimen.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../common/errors';
import { perAxis } from '../common/geometry';
import { airThreshold, fractionsBetween } from '../common/histogram';
import type { Supports } from '../engine/protocol/image-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { bridgeDents, directions, enlarge, fitShape, shrink, widthOf } from './hull';
import type { Mask } from './mask-record';

/** The outline is found on a binned copy in which the specimen is at most this many voxels across. It has less noise too. */
const mostAcross = 400;
/** Blur and noise put the outermost bright voxels up to the last of these into the air, in voxels of that copy. */
const margins = [-0.01, 0.5, 1, 1.5];
/** The margin is chosen on about this many slices. */
const trialSlices = 24;

function binningFor(across: number, { size }: GreyVolume): number {
  return Math.min(size[0], size[1], Math.ceil(across / mostAcross));
}

export function noSpecimen(): InputError {
  return new InputError(
    'no-specimen',
    'No specimen stands out from the air. If the pores are bright, invert the scan. Otherwise set "specimen" to none.',
  );
}

/** The convex outline of whatever is brighter than air. */
export async function measureHull(
  grey: GreyVolume,
  runtime: StepRuntime,
  binning = binningFor(Math.max(grey.size[0], grey.size[1]), grey),
): Promise<Supports> {
  const { engine } = runtime;
  const factor = perAxis((axis) => Math.min(grey.size[axis], binning));
  const { value } = await runtime.keep('hull', [grey.key, binning], async (draft) => {
    runtime.report({ task: 'Finding the specimen' });
    const [binned, classes] = [join(draft, 'binned.nrrd'), join(draft, 'classes.nrrd')];
    const size = perAxis((axis) => Math.floor(grey.size[axis] / factor[axis]));
    await engine.run('filter', { volume: grey.path, filter: { kind: 'bin', factor }, size, output: binned });
    await engine.run('segment', {
      volume: binned,
      thresholds: [airThreshold(grey.statistics.histogram)],
      output: classes,
    });
    const supports = await engine.run('supports', { classes, wanted: [1], directions });
    await Promise.all([rm(binned), rm(classes)]);
    if (supports.every(({ length }) => length === 0)) throw noSpecimen();
    return bridgeDents(supports).map((reaches) => reaches.map((reach) => Math.round(100 * reach) / 100));
  });
  return enlarge(value, factor, grey.size[2]);
}

/** The least margin just inside which the specimen is no darker than further in. A sharp image needs none. */
async function chooseMargin(
  grey: GreyVolume,
  supports: Supports,
  binning: number,
  folder: string,
  { engine }: StepRuntime,
): Promise<number> {
  const present = supports.flatMap(({ length }, z) => (length > 0 ? [z] : []));
  const tried = new Set(
    present.filter((_, position) => (position + 1) % Math.ceil(present.length / trialSlices) === 0),
  );
  const [outline, air] = [join(folder, 'trial.nrrd'), airThreshold(grey.statistics.histogram)];
  const within: { voxels: number; dark: number }[] = [];
  for (const margin of [...margins, 3]) {
    const trial = shrink(supports, margin * binning, grey.size).map((reaches, z) => (tried.has(z) ? reaches : []));
    const { voxels } = await engine.run('outline', { size: grey.size, supports: trial, output: outline });
    const statistics = voxels > 0 ? await engine.run('statistics', { volume: grey.path, outline }) : undefined;
    within.push({ voxels, dark: statistics ? voxels * fractionsBetween(statistics.histogram, [air])[0] : 0 });
  }
  await rm(outline);
  const darkness = margins.map(
    (_, shell) => (within[shell].dark - within[shell + 1].dark) / (within[shell].voxels - within[shell + 1].voxels),
  );
  const last = margins.length - 1;
  return (
    margins.find((_, shell) => darkness.slice(shell).every((share) => share <= darkness[last] + 0.02)) ?? margins[last]
  );
}

export async function maskConvex(
  grey: GreyVolume,
  shape: 'auto' | 'cylinder' | 'box',
  runtime: StepRuntime,
): Promise<Mask> {
  const file = 'outline.nrrd';
  const { key, folder, value } = await runtime.keep('mask', { grey: grey.key, shape, margins }, async (draft) => {
    // The binning follows the specimen, so that the air around it changes nothing.
    const binning = binningFor(widthOf(await measureHull(grey, runtime)), grey);
    const hull = await measureHull(grey, runtime, binning);
    const fitted = shape === 'auto' ? hull : fitShape(hull, shape);
    // A fitted shape cuts through the steps of the voxels, so it always needs some margin.
    const margin = Math.max(
      shape === 'auto' ? -1 : margins[2],
      await chooseMargin(grey, fitted, binning, draft, runtime),
    );
    const supports = shrink(fitted, binning * margin, grey.size);
    const outline = join(draft, file);
    const found = await runtime.engine.run('outline', { size: grey.size, supports, output: outline });
    if (found.voxels === 0) throw noSpecimen();
    return { ...found, statistics: await runtime.engine.run('statistics', { volume: grey.path, outline }) };
  });
  return { ...value, key, path: join(folder, file) };
}
