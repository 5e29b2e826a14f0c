// Simulated scans of 1024³ voxels, from a folder of slices to their results.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { headerBytes } from '../../app/engine/volume-file';
import { randomFrom } from '../support/cells.js';
import { program, scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { describeIterations, round, withPeakMemory } from './measure.js';
import { tiffHeader } from './scans.js';

const side = 1024;

async function writeSlices(folder, kind, threads) {
  const cache = scratch();
  const simulated = pipelineOf({ scan: { simulate: { kind, size: side } } }, cache, { threads });
  const volume = await open((await simulated.imported()).path);
  const [greys, wide, random] = [new Uint8Array(side * side), new Uint16Array(side * side), randomFrom(1)];
  const lowBytes = Uint8Array.from({ length: greys.length + side }, () => 256 * random());
  mkdirSync(folder);
  for (let z = 0; z < side; z++) {
    await volume.read(greys, 0, greys.length, headerBytes + z * greys.length);
    for (let pixel = 0; pixel < greys.length; pixel++) wide[pixel] = 256 * greys[pixel] + lowBytes[pixel + z];
    writeFileSync(join(folder, `slice${z}.tif`), Buffer.concat([tiffHeader(), Buffer.from(wide.buffer)]));
  }
  await volume.close();
  rmSync(cache, { recursive: true });
}

/** Of `analyze` on the slices of a simulated specimen. */
async function analyze(kind, options, threads) {
  const folder = scratch();
  await writeSlices(join(folder, 'slices'), kind, threads);
  const { seconds, peak, result } = await withPeakMemory((watch) => {
    const words = [program, 'analyze', join(folder, 'slices'), '--voxel-size', '2um', '--threads', threads, ...options];
    const child = spawn(process.execPath, [...words, '--out', folder], { stdio: ['ignore', 'ignore', 'inherit'] });
    watch(child.pid);
    return once(child, 'exit');
  });
  if (result[0] !== 0) throw new Error('The analysis failed.');
  const results = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'));
  rmSync(folder, { recursive: true });
  return { seconds, peak, results };
}

export async function benchReading({ threads }) {
  const rows = {};
  for (const kind of ['flange', 'lattice']) {
    const { seconds, peak, results } = await analyze(kind, ['--studies', 'pores', '--no-report'], threads);
    const { porosity, seconds: ofPores } = results.studies.pores;
    rows[kind] = {
      seconds: round(seconds),
      'of which the table of pores': round(ofPores),
      GB: round(peak / 1e9),
      specimen: results.specimen?.shape,
      porosity: round(porosity.total),
    };
  }
  console.log('\n"analyze --studies pores" on 1024 TIFF slices of 16 bits: import, model, specimen, phases and pores');
  console.table(rows);
}

export async function benchScale({ threads }) {
  const { seconds, peak, results } = await analyze('casting', ['--material', 'Ti-6Al-4V', '--boxel', '4x4x4'], threads);
  const { stiffness } = results.studies;
  console.log('\n"analyze" on 1024 TIFF slices of a simulated casting, with boxels of 4³, error budget and report');
  console.table([
    {
      seconds: round(seconds),
      'of which solves': round(stiffness.seconds),
      GB: round(peak / 1e9),
      iterations: describeIterations(stiffness),
    },
  ]);
}
