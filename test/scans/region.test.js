import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tomomech } from '../support/command.js';
import { pipelineOf } from '../support/solve.js';
import { fileWith } from './reading.js';
import { samples } from './samples.js';
import { pack } from './writers.js';

const sample = (name) => fileWith(name, samples[name][0]);

/** The mean of a linear ramp over a cube is its value at the centre. */
function centres(from, size, bin) {
  const along = (axis) => Array.from({ length: size[axis] }, (_, step) => from[axis] + step * bin + (bin - 1) / 2);
  return along(2).flatMap((z) => along(1).flatMap((y) => along(0).map((x) => x + 5 * y + 35 * z)));
}

test.each([
  ['float64.tif', { bin: 2 }, [2, 3, 5], Float64Array],
  ['scan.nii', { crop: { from: [1, 2, 3], size: [3, 4, 5] } }, [3, 4, 5], Uint16Array],
  ['scan.NII.GZ', { crop: { from: [1, 0, 1], size: [4, 7, 10] }, bin: 3 }, [1, 2, 3], Uint16Array],
])('%s with %j', async (name, settings, size, Type) => {
  const pipeline = pipelineOf({ scan: { path: sample(name), ...settings } });
  const volume = await pipeline.imported();
  const expected = pack(Type, centres(settings.crop?.from ?? [0, 0, 0], size, settings.bin ?? 1));
  expect([volume.size, (await pipeline.scan()).size]).toEqual([size, size]);
  expect(readFileSync(volume.path).subarray(-expected.length)).toEqual(expected);
});

test('the command line crops and bins, and the voxels grow', async () => {
  const { stdout } = await tomomech(['info', sample('scan.nii'), '--crop', '3x3x6+1,2,3', '--bin', '3', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ size: [1, 1, 2], voxelSize: [0.006, 0.009, 0.012], min: 157, max: 262 });
});

test.each([
  [{ crop: { from: [0, 1, 0], size: [5, 7, 11] } }, /ends at 8 along y/],
  [{ bin: 6 }, /leaves nothing/],
])('%j is refused', async (settings, message) => {
  await expect(pipelineOf({ scan: { path: sample('scan.nii'), ...settings } }).scan()).rejects.toThrow(message);
});
