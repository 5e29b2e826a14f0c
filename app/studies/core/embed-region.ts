import { perAxis, product, type Box, type Region } from '../../common/geometry';
import type { VolumeData } from '../../engine/volume-file';

/** Samples a region of the scan from a field that covers only a box of it. The rest is NaN, like empty space. */
export async function sampleWithin(
  box: Box,
  region: Region,
  channels: number,
  load: (inner: Region) => Promise<VolumeData>,
): Promise<VolumeData> {
  const { from, size, step } = region;
  const first = perAxis((axis) => Math.max(0, Math.ceil((box.from[axis] - from[axis]) / step[axis])));
  const count = perAxis(
    (axis) =>
      Math.min(size[axis], Math.ceil((box.from[axis] + box.size[axis] - from[axis]) / step[axis])) - first[axis],
  );
  const inner = { from: perAxis((axis) => from[axis] + first[axis] * step[axis] - box.from[axis]), size: count, step };
  if (String(count) === String(size)) return load(inner);
  // A displacement of zero leaves what lies outside where it is.
  const values = new Float32Array(channels * product(size)).fill(channels === 1 ? NaN : 0);
  if (count.some((length) => length <= 0)) return { size, type: 'float32', values };
  const [found, length] = [(await load(inner)).values, channels * count[0]];
  for (let row = 0; row < count[1] * count[2]; row++) {
    const [y, z] = [first[1] + (row % count[1]), first[2] + Math.floor(row / count[1])];
    values.set(found.subarray(row * length, (row + 1) * length), channels * ((z * size[1] + y) * size[0] + first[0]));
  }
  return { size, type: 'float32', values };
}
