import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { writeVolume } from '../../app/engine/volume-file';
import { randomFrom } from '../support/cells.js';
import { scratch } from '../support/files.js';

// Powers of two, each small radix, odd and prime lengths, a prime that is handed to FFTW, and axes of one voxel.
const sizes = [
  [32, 16, 8],
  [30, 18, 35],
  [27, 25, 49],
  [13, 11, 17],
  [127, 6, 2],
  [3, 509, 2],
  [521, 2, 3],
  [64, 48, 1],
  [1, 1, 20],
];

test.each(sizes)("the engine's FFT of %i × %i × %i values is that of FFTW", async (...size) => {
  const [volume, random] = [join(scratch(), 'noise.nrrd'), randomFrom(size[0])];
  const values = Float64Array.from({ length: size[0] * size[1] * size[2] }, () => random() - 0.5);
  await writeVolume(volume, { size, type: 'float64', values });
  for (const [precision, most] of [
    ['double', 1e-13],
    ['single', 1e-5],
  ]) {
    const { forward, inverse } = await new Engine({ threads: 2 }).run('check-fft', { volume, precision });
    expect(Math.max(forward, inverse), precision).toBeLessThan(most);
  }
});
