// Copies a run of a scan's slices into a volume file of the engine.
import { createHash } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';
import { asBytes, viewAs, voxelArrays, type VoxelArray } from '../common/voxel-types';
import { headerBytes } from '../engine/volume-file';
import type { ScanSource } from './probe';
import { binner, cropSlice } from './region';
import { readSlices } from './slices';

export interface CopyRequest {
  source: ScanSource;
  /** In slices of the output. */
  first: number;
  end: number;
  /** Exists already, with its header. */
  output: string;
}

export interface Range {
  min: number;
  max: number;
  sum: number;
}

export interface Copied {
  /** Of each slice as it was written. */
  checksums: string[];
  /** Over all channels, where there are several. */
  stored: Range;
}

function toGrey(values: VoxelArray, { channels, channel, type }: ScanSource, stored: Range): VoxelArray {
  for (const value of values) {
    stored.min = Math.min(stored.min, value);
    stored.max = Math.max(stored.max, value);
    stored.sum += value;
  }
  const grey = new voxelArrays[type](values.length / channels);
  const round = type.startsWith('float') ? (value: number): number => value : Math.round;
  for (let pixel = 0, at = 0; pixel < grey.length; pixel++, at += channels) {
    grey[pixel] =
      channel === undefined ? round((values[at] + values[at + 1] + values[at + 2]) / 3) : values[at + channel];
  }
  return grey;
}

export async function copySlices({ source, first, end, output }: CopyRequest, tick: () => void): Promise<Copied> {
  const copied: Copied = { checksums: [], stored: { min: Infinity, max: -Infinity, sum: 0 } };
  const file = openSync(output, 'r+');
  try {
    let z = first;
    const { region, type, channels } = source;
    const bin = binner(region, type);
    const storedSlice = (slice: number): number => region.from[2] + slice * region.bin;
    for await (const slice of readSlices(source, storedSlice(first), storedSlice(end))) {
      const values = viewAs(type, cropSlice(slice, source, region));
      const binned = bin(channels === 1 ? values : toGrey(values, source, copied.stored));
      if (!binned) continue;
      const bytes = asBytes(binned);
      const offset = headerBytes + z++ * bytes.length;
      for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, offset + done);
      copied.checksums.push(createHash('sha256').update(bytes).digest('hex'));
      tick();
    }
  } finally {
    closeSync(file);
  }
  return copied;
}
