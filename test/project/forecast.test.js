import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fastLength } from '../../app/project/fast-crop';
import { speckle, writeProject } from '../support/cells.js';
import { tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';

const materials = ['void', { young: 1, poisson: 0.3 }];

async function estimate(size, ...flags) {
  const folder = scratch();
  writeProject(folder, speckle(size, 2), materials);
  return (await tomomech(['estimate', join(folder, 'project.json'), ...flags])).stdout;
}

test('a fast length has no prime factor above 13, and is the longest even one below a slow length', () => {
  expect([17, 99, 128, 127, 257, 509, 1021].map(fastLength)).toEqual([17, 99, 128, 126, 256, 504, 1014]);
});

test('sides of prime length get the offer of a central crop', async () => {
  const { cells, bytes, seconds, likelySeconds, fastCrop } = JSON.parse(
    await estimate([103, 83, 79], '--json'),
  ).stiffness;
  expect(cells).toEqual([103, 83, 79]);
  // Four vectors of three floats, the law of each cell, and some padding.
  expect(bytes / (103 * 83 * 79)).toBeGreaterThan(52);
  expect(bytes / (103 * 83 * 79)).toBeLessThan(65);
  expect([seconds[0] <= likelySeconds, likelySeconds <= seconds[1]]).toEqual([true, true]);
  expect(fastCrop).toMatchObject({ from: [1, 1, 0], size: [100, 80, 78] });
  expect(await estimate([103, 83, 79])).toContain('{ op: crop, from: [1, 1, 0], size: [100, 80, 78] }');
});

test('a size that transforms quickly gets none', async () => {
  expect(await estimate([100, 80, 78])).toMatch(
    /^Estimate \(stiffness\): 100 × 80 × 78 cells, [\d.]+ MB, about .*\.\n$/,
  );
});
