// Cropping and binning on the way in.
import { InputError } from '../common/errors';
import { formatSize } from '../common/format';
import { axes, axisNames, perAxis, type Triple } from '../common/geometry';
import { bytesOf, voxelArrays, type VoxelArray, type VoxelType } from '../common/voxel-types';
import type { Layout } from './layout';
import type { ScanRequest } from './settings';

export interface Region {
  /** In the file's voxels. */
  from: Triple;
  /** In binned voxels. */
  size: Triple;
  bin: number;
  /** Bins take their commonest value, and not their mean. */
  majority?: true;
}

export function regionOf({ crop, bin = 1, majority }: ScanRequest, stored: Triple): Region {
  const { from, size } = crop ?? { from: perAxis(() => 0), size: stored };
  const beyond = axes.find((axis) => from[axis] + size[axis] > stored[axis]);
  if (beyond !== undefined) {
    throw new InputError(
      'crop-outside',
      `The crop ends at ${from[beyond] + size[beyond]} along ${axisNames[beyond]}, outside the scan of ` +
        `${formatSize(stored)} voxels. Reduce "from" or "size" under scan.crop.`,
    );
  }
  if (bin > Math.min(...size))
    throw new InputError(
      'bin-too-large',
      `Binning by ${bin} leaves nothing of ${formatSize(size)} voxels. Reduce scan.bin.`,
    );
  return { from, size: perAxis((axis) => Math.floor(size[axis] / bin)), bin, ...(majority && bin > 1 && { majority }) };
}

/** The voxels of a slice that the region's bins cover. */
export function cropSlice(slice: Uint8Array, layout: Layout, { from, size, bin }: Region): Uint8Array {
  const voxelBytes = layout.channels * bytesOf(layout.type);
  const [rowBytes, rows] = [size[0] * bin * voxelBytes, size[1] * bin];
  if (rowBytes * rows === slice.length) return slice;
  const cropped = new Uint8Array(rowBytes * rows);
  for (let y = 0; y < rows; y++) {
    const start = ((from[1] + y) * layout.size[0] + from[0]) * voxelBytes;
    cropped.set(slice.subarray(start, start + rowBytes), y * rowBytes);
  }
  return cropped;
}

type Binner = (slice: VoxelArray) => VoxelArray | undefined;

/** Of equally common values, a bin gets that which comes first in it, as the operation `bin` does. */
function majorityBinner({ size: [width, height], bin }: Region, type: VoxelType): Binner {
  const [slices, values, votes] = [[] as VoxelArray[], new Float64Array(bin ** 3), new Int32Array(bin ** 3)];
  return (slice) => {
    if (slices.push(slice.slice()) < bin) return undefined;
    const winners = new voxelArrays[type](width * height);
    for (let at = 0; at < winners.length; at++) {
      const corner = (Math.floor(at / width) * width * bin + (at % width)) * bin;
      let [known, best] = [0, 0];
      for (let item = 0; item < values.length; item++) {
        const value =
          slices[Math.floor(item / bin / bin)][corner + (Math.floor(item / bin) % bin) * width * bin + (item % bin)];
        let own = 0;
        while (own < known && values[own] !== value) own++;
        if (own === known) [values[known], votes[known++]] = [value, 0];
        if (++votes[own] > votes[best] || (votes[own] === votes[best] && own < best)) best = own;
      }
      winners[at] = values[best];
    }
    slices.length = 0;
    return winners;
  };
}

/** Takes cropped slices in turn, and answers every `bin`-th with the means, rounded if the type is whole. */
export function binner(region: Region, type: VoxelType): Binner {
  const [[width, height], bin] = [region.size, region.bin];
  if (bin === 1) return (slice) => slice;
  if (region.majority) return majorityBinner(region, type);
  const sums = new Float64Array(width * height);
  const whole = !type.startsWith('float');
  let taken = 0;
  return (slice) => {
    for (let y = 0, at = 0; y < height * bin; y++) {
      const row = Math.floor(y / bin) * width;
      for (let x = 0; x < width; x++) for (let step = 0; step < bin; step++) sums[row + x] += slice[at++];
    }
    if (++taken % bin !== 0) return undefined;
    const [means, count] = [new voxelArrays[type](sums.length), bin ** 3];
    for (let at = 0; at < sums.length; at++) means[at] = whole ? Math.round(sums[at] / count) : sums[at] / count;
    sums.fill(0);
    return means;
  };
}
