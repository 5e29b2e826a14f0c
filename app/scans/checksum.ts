import { createHash } from 'node:crypto';
import type { StepRuntime } from '../engine/step-runtime';
import { valuesOf } from '../engine/volume-file';
import type { GreyVolume } from './import';

/** SHA-256 of the voxels as little-endian bytes with x fastest, which is the same in whatever format they are stored. */
export async function checksumOf({ path, key }: GreyVolume, runtime: StepRuntime): Promise<string> {
  const kept = await runtime.keep('checksum', key, async () => {
    const hash = createHash('sha256');
    for await (const bytes of valuesOf(path)) {
      runtime.signal?.throwIfAborted();
      hash.update(bytes);
    }
    return hash.digest('hex');
  });
  return kept.value;
}
