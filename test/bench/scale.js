// A simulated scan of 1024³ voxels, from a folder of slices to its report.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { headerBytes } from '../../app/engine/volume-file';
import { program, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { round, withPeakMemory } from './measure.js';
import { tiffHeader } from './scans.js';

const side = 1024;

async function writeSlices(folder, threads) {
  const simulated = pipelineOf({ scan: { simulate: { kind: 'casting', size: side } } }, scratch(), { threads });
  const volume = await open((await simulated.imported()).path);
  const greys = new Uint8Array(side * side);
  mkdirSync(folder);
  for (let z = 0; z < side; z++) {
    await volume.read(greys, 0, greys.length, headerBytes + z * greys.length);
    writeFileSync(
      join(folder, `slice${z}.tif`),
      Buffer.concat([tiffHeader(), Buffer.from(new Uint16Array(greys).buffer)]),
    );
  }
  await volume.close();
}

export async function benchScale({ threads }) {
  const folder = scratch();
  await writeSlices(join(folder, 'slices'), threads);
  const options = ['--voxel-size', '2um', '--material', 'Ti-6Al-4V', '--boxel', '4x4x4', '--threads', threads];
  const { seconds, peak, result } = await withPeakMemory((watch) => {
    const words = [program, 'analyze', join(folder, 'slices'), ...options, '--out', folder];
    const child = spawn(process.execPath, words, { stdio: ['ignore', 'ignore', 'inherit'] });
    watch(child.pid);
    return once(child, 'exit');
  });
  if (result[0] !== 0) throw new Error('The analysis failed.');
  const { stiffness } = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).studies;
  console.log('\n"analyze" on 1024 TIFF slices of a simulated casting, with boxels of 4³, error budget and report');
  console.table([
    {
      seconds: round(seconds),
      'of which solves': round(stiffness.seconds),
      GB: round(peak / 1e9),
      iterations: stiffness.iterations.join(' '),
    },
  ]);
}
