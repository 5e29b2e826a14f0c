// The voxels that the studies are given: the largest box inside the specimen, with its partial volumes.
import { join } from 'node:path';
import { InputError } from '../common/errors';
import type { Box } from '../common/geometry';
import type { GreyVolume, Workshop } from '../scans/import';
import type { Segmentation } from './segment';

export interface StoredVolume {
  path: string;
  key: string;
}

const file = 'volume.nrrd';

/** `volumes` is that of each label, in voxels. */
export async function splitVoxels(
  grey: GreyVolume,
  classes: Segmentation,
  workshop: Workshop,
): Promise<StoredVolume & { volumes: number[] }> {
  const count = classes.labels.length;
  if (count > 255)
    throw new InputError(
      'too-many-labels',
      `Partial volumes need at most 255 labels, but there are ${count}. Set partialVolume to false.`,
    );
  const { key, folder, value } = await workshop.keep('partial-volume', [grey.key, classes.key], (draft) => {
    workshop.report({ task: 'Measuring partial volumes' });
    return workshop.engine.run('partial-volume', {
      volume: grey.path,
      classes: classes.path,
      count,
      output: join(draft, file),
    });
  });
  return { key, path: join(folder, file), volumes: value };
}

/** As `splitVoxels`, for a density map with an empty and a solid class. */
export async function splitByDensity(
  map: StoredVolume,
  classes: StoredVolume,
  workshop: Workshop,
): Promise<StoredVolume & { volumes: number[] }> {
  const { key, folder, value } = await workshop.keep('density-blend', [map.key, classes.key], (draft) =>
    workshop.engine.run('density-blend', { volume: map.path, classes: classes.path, output: join(draft, file) }),
  );
  return { key, path: join(folder, file), volumes: value };
}

/** The partial volumes of classes that were edited. They stay where a voxel and its second phase are as before. */
export async function carryBlend(
  before: StoredVolume,
  blend: StoredVolume,
  after: StoredVolume,
  count: number,
  workshop: Workshop,
): Promise<StoredVolume & { volumes: number[] }> {
  const { key, folder, value } = await workshop.keep('carry-blend', [before.key, blend.key, after.key], (draft) =>
    workshop.engine.run('carry-blend', {
      before: before.path,
      blend: blend.path,
      classes: after.path,
      count,
      output: join(draft, file),
    }),
  );
  return { key, path: join(folder, file), volumes: value };
}

export async function cutBox(volume: StoredVolume, box: Box, workshop: Workshop): Promise<StoredVolume> {
  const { key, folder } = await workshop.keep('box', [volume.key, box], (draft) =>
    workshop.engine.run('sample', {
      volume: volume.path,
      region: { ...box, step: [1, 1, 1] },
      output: join(draft, file),
    }),
  );
  return { key, path: join(folder, file) };
}

/** The voxels of each of the first `count` indices. */
export async function countClasses({ path, key }: StoredVolume, count: number, workshop: Workshop): Promise<number[]> {
  const { value } = await workshop.keep('counts', key, () => workshop.engine.run('statistics', { volume: path }));
  return Array.from({ length: count }, (_, index) => value.histogram.counts[index - value.min] ?? 0);
}
