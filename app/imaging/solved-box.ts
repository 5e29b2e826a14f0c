// The voxels that the studies are given: the largest box inside the specimen, with its partial volumes.
import { join } from 'node:path';
import { InputError } from '../common/errors';
import type { Box } from '../common/geometry';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import type { Segmentation } from './segment';
import { volumeFile, type StoredVolume } from './stored-volume';

/** `volumes` is that of each label, in voxels. */
export async function splitVoxels(
  grey: GreyVolume,
  classes: Segmentation,
  runtime: StepRuntime,
): Promise<StoredVolume & { volumes: number[] }> {
  const count = classes.labels.length;
  if (count > 255)
    throw new InputError(
      'too-many-labels',
      `Partial volumes need at most 255 labels, but there are ${count}. Set partialVolume to false.`,
    );
  const { key, folder, value } = await runtime.keep('partial-volume', [grey.key, classes.key], (draft) => {
    runtime.report({ task: 'Measuring partial volumes' });
    return runtime.engine.run('partial-volume', {
      volume: grey.path,
      classes: classes.path,
      count,
      output: join(draft, volumeFile),
    });
  });
  return { key, path: join(folder, volumeFile), volumes: value };
}

/** As `splitVoxels`, for a density map with an empty and a solid class. */
export async function splitByDensity(
  map: StoredVolume,
  classes: StoredVolume,
  runtime: StepRuntime,
): Promise<StoredVolume & { volumes: number[] }> {
  const { key, folder, value } = await runtime.keep('density-blend', [map.key, classes.key], (draft) =>
    runtime.engine.run('density-blend', { volume: map.path, classes: classes.path, output: join(draft, volumeFile) }),
  );
  return { key, path: join(folder, volumeFile), volumes: value };
}

export async function cutBox(volume: StoredVolume, box: Box, runtime: StepRuntime): Promise<StoredVolume> {
  const { key, folder } = await runtime.keep('box', [volume.key, box], (draft) =>
    runtime.engine.run('sample', {
      volume: volume.path,
      region: { ...box, step: [1, 1, 1] },
      output: join(draft, volumeFile),
    }),
  );
  return { key, path: join(folder, volumeFile) };
}

/** The voxels of each of the first `count` indices. */
export async function countClasses(
  { path, key }: StoredVolume,
  count: number,
  runtime: StepRuntime,
): Promise<number[]> {
  const { value } = await runtime.keep('counts', key, () => runtime.engine.run('statistics', { volume: path }));
  return Array.from({ length: count }, (_, index) => value.histogram.counts[index - value.min] ?? 0);
}
