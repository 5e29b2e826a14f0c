import { readVolume } from '../../app/engine/volume-file';
import { writeRaw } from './cells.js';
import { scratch } from './files.js';
import { pipelineOf } from './solve.js';

export function pipelineOn(volume, { voxelSize = 1, ...recipe } = {}) {
  const folder = scratch();
  const input = { scan: { ...writeRaw(folder, volume), voxelSize }, ...recipe };
  return Object.assign(pipelineOf(input, folder), { input, folder });
}

async function open(path) {
  const { size, values } = await readVolume(path);
  return { size, values, at: (x, y, z) => values[(z * size[1] + y) * size[0] + x] };
}

export async function prepared(volume, ...prepare) {
  return open((await pipelineOn(volume, { prepare }).prepared()).path);
}

export async function segmented(volume, recipe) {
  const { path, counts, thresholds } = await pipelineOn(volume, recipe).segmented();
  return { ...(await open(path)), counts, thresholds };
}

/** The root of the mean squared difference. */
export function deviation(left, right) {
  return Math.sqrt(
    Array.from(left).reduce((total, value, voxel) => total + (value - right[voxel]) ** 2, 0) / left.length,
  );
}
