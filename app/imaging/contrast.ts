// Segmentation by local contrast: each phase gets the volume that its grey values show, finer than the voxels.
import { join } from 'node:path';
import { clamp, perAxis, product, sum, type Triple } from '../common/geometry';
import type { Feature } from '../engine/surface-jobs';
import type { GreyVolume, Workshop } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { withScratchFolder } from '../system/files';
import type { Mask } from './mask';
import { sampleGreys, spreadOut, voxelOf } from './model/samples';
import { halfways, labelModel, type GreyModel } from './model/settings';
import type { SegmentSettings } from './segment-settings';
import type { StoredVolume } from './solved-box';
import { findPieces, findSurface, type Surface } from './surface';

/** How well the volume of one phase is known. Volumes are in voxels. */
export interface Precision {
  /** Of the smallest piece that is found. */
  smallest: number;
  /** The standard deviation that noise gives the whole. */
  scatter: number;
  /** How far its contrast may be off, down and up, as shares of it. */
  contrast: [number, number];
}

/** What a segmentation knows beyond its whole voxels. */
export interface FineVolumes {
  /** The second phase of each voxel on an interface. */
  blend: StoredVolume;
  /** Of each label, in voxels. */
  volumes: number[];
  /** The grey value of each. */
  levels: number[];
  /** The file of the faint defects' peaks, with their confidences. */
  sightings: string;
  /** For each label but the one that the others are measured against. */
  precisions: (Precision | null)[];
}

export interface ContrastClasses extends StoredVolume {
  labels: number[];
  counts: number[];
  thresholds: number[];
  fine: FineVolumes;
}

const task = 'Segmenting by local contrast';
const patchCount = 16;
/** A phase is a set of defects in another while it fills less than this share of the specimen. */
const mostForDefects = { pores: 0.3, inclusions: 0.03 };
/** Pores of fewer voxels never show their own grey value. */
const leastToCalibrate = 25;

async function poreCentres(grey: GreyVolume, levels: number[], surface: Surface, mask: Mask | undefined, workshop: Workshop): Promise<Triple[]> {
  const { voxels, largest } = await findPieces(surface, { wanted: [0], within: mask }, workshop);
  const isPorous = voxels > 0.1 * (mask?.voxels ?? product(grey.size));
  if (!isPorous) {
    // A crack can be thin and dark, or thick and pale. Only a round pore tells which.
    const round = largest.filter((pore) => pore.voxels >= Math.max(leastToCalibrate, 0.15 * Math.max(...pore.box.size) ** 3));
    return round.slice(0, patchCount).map(({ voxel, box }) => perAxis((axis) => (axis === 0 && box.size[0] > 12 ? box.from[0] : voxel[axis])));
  }
  const { from, size } = mask?.innerBox ?? { from: [0, 0, 0], size: grey.size };
  const onEdges = (await sampleGreys(grey, undefined, workshop))
    .filter(({ smooth }) => Math.abs((smooth - levels[0]) / (levels[1] - levels[0]) - 0.5) < 0.15)
    .map(voxelOf)
    .filter((voxel) => voxel.every((place, axis) => place >= from[axis] && place < from[axis] + size[axis]));
  return spreadOut(onEdges, patchCount);
}

/**
 * Beam hardening leaves a pore deep in a part brighter than the air around that part. This is the pores' contrast over
 * that of the air, fitted to the largest, and how far it may be off.
 */
async function calibratePores(
  grey: GreyVolume,
  model: GreyModel,
  levels: number[],
  surface: Surface,
  mask: Mask | undefined,
  workshop: Workshop,
): Promise<{ contrast: number; reach: [number, number] }> {
  const centres = await poreCentres(grey, levels, surface, mask, workshop);
  const [dark, bright] = levels;
  const request = { volume: grey.path, outline: mask?.path, centres, dark, bright, blur: model.blur, noise: model.noise };
  const fit = centres.length > 0 && model.blur > 0 ? await workshop.engine.run('fit-edges', request) : undefined;
  if (fit && fit.correction < 0.2) {
    const error = Math.hypot(0.025, 0.06 / Math.sqrt(centres.length), 0.6 * fit.correction);
    return { contrast: clamp((fit.bright - fit.dark) / (fit.bright - dark), 0.65, 1.05), reach: [-error, error] };
  }
  // In a round part, hardening takes about as much from a pore as the spread of its cupping. Shading takes nothing.
  const loss = Math.min(0.3, surface.drift.spread);
  return { contrast: 1 - loss / 2, reach: [-0.05 - loss, 0.05 + loss / 2] };
}

export async function segmentByContrast(
  grey: GreyVolume,
  model: GreyModel,
  { leastContrast }: Extract<SegmentSettings, { method: 'contrast' }>,
  mask: Mask | undefined,
  workshop: Workshop,
): Promise<ContrastClasses> {
  const [surface, plain] = [await findSurface(grey, model, workshop), labelModel(model)];
  const { levels } = plain;
  const labels = levels.map((_, label) => label);
  const files = (folder: string): Record<'output' | 'blend' | 'sightings', string> => ({
    output: join(folder, 'classes.nrrd'),
    blend: join(folder, 'blend.nrrd'),
    sightings: join(folder, 'sightings.nrrd'),
  });
  const inputs = [surface.key, model, leastContrast, mask?.key];
  const { key, folder, value } = await workshop.keep('contrast', inputs, async (draft) => {
    workshop.report({ task });
    await checkDiskSpace(draft, 7 * product(grey.size), task);
    const specimen = mask?.voxels ?? product(grey.size);
    const shares = surface.solids.map((position) => surface.counts[position] / specimen);
    const main = surface.commonest + 1;
    // Pores lie in the binder, which is the darkest solid that is not rare.
    const matrix = 1 + Math.max(0, shares.findIndex((share) => share > 0.15 * sum(shares)));
    const pores = plain.hasAir ? await calibratePores(grey, model, [levels[0], levels[matrix]], surface, mask, workshop) : undefined;
    const features = labels.flatMap((index): Feature[] => {
      if (index === main || (index === 0 && !pores)) return [];
      const [contrast, background] = index === 0 ? [pores?.contrast ?? 1, matrix] : [1, main];
      const isFaint = index === 0 ? 1 - sum(shares) < mostForDefects.pores : index === main + 1 && shares[index - 1] < mostForDefects.inclusions;
      // The rim of a cupped part is bright, so an inclusion must stand out by more than a pore.
      const least = index === 0 ? leastContrast : Math.min(0.5, (3 * leastContrast * (levels[main] - levels[0])) / (levels[index] - levels[main]));
      return [{ index, background, contrast, leastFaint: isFaint && model.blur > 0 ? least : 0 }];
    });
    const request = {
      ...{ volume: grey.path, steady: surface.steady.path, smoothing: surface.steady.smoothing, model: plain },
      ...{ drift: surface.drift.path, outline: mask?.path, features, inAir: plain.hasAir && model.holder === undefined },
    };
    const { counts, volumes, limits } = await withScratchFolder(
      (scratch) =>
        workshop.engine.run('phase-volumes', { ...request, ...files(draft), scratch }, ({ fraction }) => workshop.report({ task, fraction })),
      draft,
    );
    const precisions = labels.map((label): Precision | null => {
      const own = features.findIndex(({ index }) => index === label);
      return own < 0 ? null : { ...limits[own], contrast: (label === 0 && pores?.reach) || [-0.04, 0.04] };
    });
    return { counts, volumes, precisions };
  });
  const { output, blend, sightings } = files(folder);
  return {
    ...{ key, labels, path: output, counts: value.counts, thresholds: halfways(levels) },
    fine: { blend: { key, path: blend }, sightings, levels, volumes: value.volumes, precisions: value.precisions },
  };
}
