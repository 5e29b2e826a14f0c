// Simulated scans of 1024³ voxels, from a folder of slices to their results.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { headerBytes } from '../../app/engine/volume-file';
import { randomFrom } from '../support/cells.js';
import { binaryStl } from '../support/designs.js';
import { program, scratch } from '../support/files.js';
import { facetsOf, voxel } from '../support/inspection.js';
import { alongY, moved, rod, union, without } from '../support/solids.js';
import { pipelineOf } from '../support/solve.js';
import { describeIterations, round, withPeakMemory } from './measure.js';
import { tiffHeader } from './scans.js';

const side = 1024;

export async function writeSlices(folder, kind, threads) {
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

async function timeCommand(words) {
  const { seconds, peak, result } = await withPeakMemory((watch) => {
    const child = spawn(process.execPath, [program, ...words], { stdio: ['ignore', 'ignore', 'inherit'] });
    watch(child.pid);
    return once(child, 'exit');
  });
  if (result[0] !== 0) throw new Error('The command failed.');
  return { seconds, peak };
}

/** Of `analyze` on the slices of a simulated specimen. */
async function analyze(kind, options, threads) {
  const folder = scratch();
  await writeSlices(join(folder, 'slices'), kind, threads);
  const words = ['analyze', join(folder, 'slices'), '--voxel-size', '2um', '--threads', threads, ...options];
  const { seconds, peak } = await timeCommand([...words, '--out', folder]);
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

/** The simulated lug's own shape, in mm, with about a million facets. */
function lugDesign() {
  const edge = 12.8 / voxel;
  const eyes = (radius, half) =>
    [-0.29, 0.29].map((z) => moved(alongY(rod(radius * edge, half * edge)), [0, 0, z * edge]));
  const lug = without(union(...eyes(0.17, 0.11), rod(0.1 * edge, 0.2 * edge)), ...eyes(0.07, 0.14));
  const middle = (one, two) => one.map((place, axis) => (place + two[axis]) / 2);
  return facetsOf(lug, 0.48 * edge, 0.83).flatMap(([a, b, c]) => {
    const [ab, bc, ca] = [middle(a, b), middle(b, c), middle(c, a)];
    return [
      [a, ab, ca],
      [ab, b, bc],
      [ca, bc, c],
      [ab, bc, ca],
    ];
  });
}

export async function benchInspection({ threads }) {
  const [folder, facets] = [scratch(), lugDesign()];
  await writeSlices(join(folder, 'slices'), 'lug', threads);
  writeFileSync(join(folder, 'lug.stl'), binaryStl(facets));
  const recipe = {
    scan: { path: 'slices', voxelSize: '12.5 um' },
    specimen: 'part',
    segment: { method: 'contrast' },
    phases: [
      { label: 0, material: 'void' },
      { label: 1, material: 'Ti-6Al-4V' },
    ],
    studies: [
      { type: 'pores', effect: true, limits: { length: 1 } },
      { type: 'deviation', design: { path: 'lug.stl' }, tolerance: 0.05 },
      { type: 'thickness', limits: { min: 1 } },
      { type: 'fatigue', hardness: 350 },
    ],
  };
  writeFileSync(join(folder, 'project.json'), JSON.stringify(recipe));
  const { seconds, peak } = await timeCommand([
    'run',
    join(folder, 'project.json'),
    '--out',
    folder,
    '--threads',
    threads,
  ]);
  const { pores, deviation, thickness, fatigue } = JSON.parse(
    readFileSync(join(folder, 'results.json'), 'utf8'),
  ).studies;
  rmSync(folder, { recursive: true });
  console.log(
    `\nThe inspection of a simulated lug on 1024 TIFF slices against ${facets.length} facets, with its report`,
  );
  console.table([
    {
      seconds: round(seconds),
      GB: round(peak / 1e9),
      ...Object.fromEntries(
        Object.entries({ pores, deviation, thickness, fatigue }).map(([name, own]) => [
          `${name} (s)`,
          round(own.seconds),
        ]),
      ),
      count: pores.count,
      'deviation (mm)': round(deviation.mean),
      'thinnest wall (mm)': round(thickness.min),
    },
  ]);
}
