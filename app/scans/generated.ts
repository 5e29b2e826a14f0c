import { join } from 'node:path';
import type { Triple } from '../common/geometry';
import type { StepRuntime } from '../engine/step-runtime';
import { readVolumeHeader } from '../engine/volume-file';
import type { ImportedVolume } from './import';

/** A volume that the engine makes, in the form of an imported scan. */
export async function keepGreyVolume(
  step: string,
  inputs: unknown,
  size: Triple,
  runtime: StepRuntime,
  write: (output: string) => Promise<unknown>,
): Promise<ImportedVolume> {
  const file = 'grey.nrrd';
  const { key, folder, value } = await runtime.keep(step, inputs, async (draft) => {
    await write(join(draft, file));
    return runtime.engine.run('statistics', { volume: join(draft, file) });
  });
  const { min, max, mean } = value;
  const { type } = await readVolumeHeader(join(folder, file));
  return { path: join(folder, file), key, size, type, statistics: value, stored: { min, max, mean } };
}
