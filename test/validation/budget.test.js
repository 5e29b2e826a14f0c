// The stated range against the truth: the same shapes without blur or noise, on voxels half as large.
import { test } from 'vitest';
import { Engine } from '../../app/engine/engine';
import { readVolume } from '../../app/engine/volume-file';
import { runProject } from '../../app/project/runner';
import { seededRandom } from '../../app/scans/simulated/simulate';
import { specimens } from '../../app/scans/simulated/specimens';
import { join } from 'node:path';
import { median } from '../bench/measure.js';
import { writeRaw } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { validateRange } from '../support/validation.js';

const phases = [
  { label: 0, material: 'void' },
  { label: 1, material: { young: 1000, poisson: 0.3 } },
];

const halfway = { method: 'threshold', values: [115] };
const segments = [{ method: 'otsu' }, halfway];

async function stiffnessOf(kind, seed, side, { blur, noise, segment, study }) {
  const folder = scratch();
  const { background, shapes } = specimens[kind];
  const scaled = shapes(seededRandom(seed)).map(({ start, end, radius, grey }) => ({
    ...{ start: start.map((place) => place * side), end: end.map((place) => place * side) },
    ...{ radius: radius * side, grey },
  }));
  const output = join(folder, 'scan.nrrd');
  await new Engine().run('simulate', {
    size: [side, side, side],
    background,
    blur,
    noise,
    seed,
    shapes: scaled,
    output,
  });
  const scan = writeRaw(folder, await readVolume(output));
  const recipe = { scan, segment, phases, studies: [{ type: 'stiffness', ...study }] };
  return (await runProject(pipelineOf(recipe, folder))).results.studies.stiffness;
}

test('the range holds the true stiffness of 20 simulated scans, and is not much wider than their errors', async () => {
  const cases = [];
  for (let seed = 601; seed <= 620; seed++) {
    const kind = seed % 2 === 0 ? 'casting' : 'lattice';
    const scanner = { blur: [0.6, 0.9, 1.2][seed % 3], noise: [4, 8, 12, 16, 20][seed % 5] };
    const found = await stiffnessOf(kind, seed, 64, { ...scanner, segment: segments[(seed >> 1) % 2] });
    const sharp = { blur: 0, noise: 0, segment: halfway, study: { errorBudget: false, tolerance: 3e-3 } };
    const truth = (await stiffnessOf(kind, seed, 128, sharp)).stiffness;
    const ranges = truth.map((row, entry) => ({ ...found.errorBudget.ranges[entry], truth: row[entry] }));
    const [{ value, low, high, truth: first }] = ranges;
    const held = ranges.every((range) => range.low <= range.truth && range.truth <= range.high);
    cases.push({ kind, ...scanner, held, error: Math.abs(value / first - 1), halfWidth: (high - low) / 2 / first });
  }
  console.table(cases);
  const [error, halfWidth] = ['error', 'halfWidth'].map((key) => median(cases.map((found) => found[key])));
  const source = 'The same shapes, sharp and twice as fine';
  validateRange('Of 20 scans, those within their range', {
    source,
    ours: cases.filter(({ held }) => held).length,
    least: 18,
  });
  validateRange('Median half-width over median error', { source, ours: halfWidth / error, most: 4 });
});
