// Segmentation by local contrast: each phase gets the volume that its grey values show, finer than the voxels.
import { join } from 'node:path';
import { product, sum } from '../common/geometry';
import type { Feature } from '../engine/protocol/surface-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { withScratchFolder } from '../system/files';
import type { Mask } from './mask-record';
import { halfways, labelModel, type GreyModel } from './model/settings';
import { calibratePores } from './pore-contrast';
import type { SegmentSettings } from './segment-settings';
import { volumeFile, type StoredVolume } from './stored-volume';
import { findSurface } from './surface';

/** How well the volume of one phase is known. Volumes are in voxels. */
export interface Precision {
  /** Of the smallest piece that is found. */
  smallest: number;
  /** The standard deviation that noise gives the whole. */
  scatter: number;
  /** How far its contrast may be off, as a share of it. */
  contrast: number;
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
/** A phase is a set of defects in another while it fills less than this share of the specimen. */
const mostForDefects = { pores: 0.3, inclusions: 0.03 };

export async function segmentByContrast(
  grey: GreyVolume,
  model: GreyModel,
  { leastContrast }: Extract<SegmentSettings, { method: 'contrast' }>,
  mask: Mask | undefined,
  runtime: StepRuntime,
): Promise<ContrastClasses> {
  const [surface, plain] = [await findSurface(grey, model, runtime), labelModel(model)];
  const { levels } = plain;
  const labels = levels.map((_, label) => label);
  const files = (folder: string): Record<'output' | 'blend' | 'sightings', string> => ({
    output: join(folder, 'classes.nrrd'),
    blend: join(folder, 'blend.nrrd'),
    sightings: join(folder, 'sightings.nrrd'),
  });
  const inputs = [surface.key, model, leastContrast, mask?.key];
  const { key, folder, value } = await runtime.keep('contrast', inputs, async (draft) => {
    runtime.report({ task });
    await checkDiskSpace(draft, 7 * product(grey.size), task);
    const specimen = mask?.voxels ?? product(grey.size);
    const shares = surface.solids.map((position) => surface.counts[position] / specimen);
    const main = surface.commonest + 1;
    // Pores lie in the binder, which is the darkest solid that is not rare.
    const matrix =
      1 +
      Math.max(
        0,
        shares.findIndex((share) => share > 0.15 * sum(shares)),
      );
    const pores = plain.hasAir
      ? await calibratePores(surface, { grey, model, levels: [levels[0], levels[matrix]], mask, runtime })
      : undefined;
    const inAir = plain.hasAir && model.holder === undefined;
    const features = labels.flatMap((index): Feature[] => {
      if (index === main || (index === 0 && !pores)) return [];
      const [contrast, background] = index === 0 ? [pores?.value ?? 1, matrix] : [1, main];
      const isFaint =
        index === 0
          ? 1 - sum(shares) < mostForDefects.pores
          : index === main + 1 && shares[index - 1] < mostForDefects.inclusions;
      // The rim of a cupped part is bright, so an inclusion must stand out by more than a pore.
      const least =
        index === 0
          ? leastContrast
          : Math.min(0.5, (3 * leastContrast * (levels[main] - levels[0])) / (levels[index] - levels[main]));
      return [
        {
          index,
          background,
          contrast,
          leastFaint: isFaint && model.blur > 0 ? least : 0,
          opensToAir: index === 0 && !isFaint && inAir,
        },
      ];
    });
    const request = {
      ...{ volume: grey.path, steady: surface.steady.path, smoothing: surface.steady.smoothing, model: plain },
      ...{
        drift: surface.drift.path,
        outline: mask?.path,
        features,
        splitSurface: inAir && !features.some(({ opensToAir }) => opensToAir),
      },
    };
    const { counts, volumes, limits } = await withScratchFolder(
      (scratch) =>
        runtime.engine.run('phase-volumes', { ...request, ...files(draft), scratch }, ({ fraction }) =>
          runtime.report({ task, fraction }),
        ),
      draft,
    );
    // Where three phases meet, one grey value cannot tell the shares of all.
    const crowding = (label: number): number =>
      Math.min(label === 0 ? 0.4 : 0.1, 0.9 * (sum(shares) - shares[main - 1]));
    const precisions = labels.map((label): Precision | null => {
      const own = features.findIndex(({ index }) => index === label);
      return own < 0
        ? null
        : {
            ...limits[own],
            contrast: Math.hypot(label === 0 ? 1.6 * (pores?.error ?? 0) : 0.04, 0.03, crowding(label)),
          };
    });
    return { counts, volumes, precisions };
  });
  const { output, blend, sightings } = files(folder);
  return {
    ...{ key, labels, path: output, counts: value.counts, thresholds: halfways(levels) },
    fine: {
      blend: { key: `${key} blend`, path: blend },
      sightings,
      levels,
      volumes: value.volumes,
      precisions: value.precisions,
    },
  };
}

/** The partial volumes of classes that were edited. They stay where a voxel and its second phase are as before. */
export async function carryBlend(
  before: StoredVolume,
  blend: StoredVolume,
  after: StoredVolume,
  count: number,
  runtime: StepRuntime,
): Promise<StoredVolume & { volumes: number[] }> {
  const { key, folder, value } = await runtime.keep('carry-blend', [before.key, blend.key, after.key], (draft) =>
    runtime.engine.run('carry-blend', {
      before: before.path,
      blend: blend.path,
      classes: after.path,
      count,
      output: join(draft, volumeFile),
    }),
  );
  return { key, path: join(folder, volumeFile), volumes: value };
}
