import { createHash } from 'node:crypto';
import { valuesOf } from '../engine/volume-file';
import type { GreyVolume, Workshop } from './import';

/** SHA-256 of the voxels as little-endian bytes with x fastest, which is the same in whatever format they are stored. */
export async function checksumOf({ path, key }: GreyVolume, workshop: Workshop): Promise<string> {
  const kept = await workshop.keep('checksum', key, async () => {
    const hash = createHash('sha256');
    for await (const bytes of valuesOf(path)) {
      workshop.signal?.throwIfAborted();
      hash.update(bytes);
    }
    return hash.digest('hex');
  });
  return kept.value;
}
