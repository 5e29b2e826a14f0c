// Particles, foam cells and fibres against the shapes that their scans were made from, and flows against closed forms and a peer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runProject } from '../../app/project/runner';
import { cell } from '../support/cells.js';
import { tomomech } from '../support/command.js';
import { berea, caseScan, data, hasCases, hasData, scratch } from '../support/files.js';
import { ductVelocity, flowThrough, sphereArray, sphereDrags } from '../support/flows.js';
import { fibreMat, foam, labelsOf, measure, packing } from '../support/particles.js';
import { pipelineOf } from '../support/solve.js';
import { validate, validateRange } from '../support/validation.js';

const source = 'The simulated shape';

async function analyze(name, voxelSize, studies) {
  const out = scratch();
  const { status, stderr } = await tomomech([
    'analyze',
    caseScan(name),
    '--voxel-size',
    voxelSize,
    '--studies',
    studies,
    '--out',
    out,
  ]);
  expect(status, stderr).toBe(0);
  return JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).studies;
}

describe.skipIf(!hasCases)('the scans of ../shared/cases', () => {
  test('beads', async () => {
    const { particles, permeability } = await analyze('beads', '10um', 'particles,permeability');
    validate('Beads in a tube: count', { source, expected: 470, ours: particles.count, relative: 0.03 });
    validate('Beads in a tube: D50 (mm)', { source, expected: 0.105, ours: particles.d50, relative: 0.03 });
    expect(permeability.warnings.join()).toContain('a throat under 4 voxels');
  });

  test.each(['fibres-block', 'fibres-inner'])('%s', async (name) => {
    const { meanLength, diameter } = (await analyze(name, '2.5um', 'fibres')).fibres;
    validate(`${name}: mean length (mm)`, { source, expected: 0.125, ours: meanLength, relative: 0.1 });
    validate(`${name}: diameter (mm)`, { source, expected: 0.0125, ours: diameter, absolute: 0.00125 });
  });
});

test.each([
  { side: 100, radii: [4.5, 6], seed: 11 },
  { side: 128, radii: [5, 12], seed: 12 },
  { side: 128, radii: [8, 9], seed: 13, share: 0.63 },
])('a packing of radii $radii', async (shape) => {
  const bed = packing(shape);
  const { count, d50 } = await measure(bed, { type: 'particles' });
  const name = `Packing of radii ${shape.radii.join(' to ')} voxels`;
  validate(`${name}: count`, { source, expected: bed.seen.length, ours: count, relative: 0.05 });
  const median = bed.diameters.sort((one, other) => one - other)[bed.diameters.length >> 1];
  validate(`${name}: D50`, { source, expected: median, ours: d50, relative: 0.05 });
});

test.each([
  { apart: 13, wall: 2, seed: 11 },
  { apart: 14, wall: 3, isOpen: true, seed: 12 },
  { apart: 19, wall: 4, isOpen: true, seed: 13 },
])('a foam with cells $apart voxels apart', async (shape) => {
  const made = foam({ side: 112, ...shape });
  const { count } = await measure(made, { type: 'particles', phase: 'pore' });
  const name = `${shape.isOpen ? 'Open' : 'Closed'} foam with cells of ${shape.apart} voxels: count`;
  validate(name, { source, expected: made.cells, ours: count, relative: 0.05 });
});

test.each([
  { diameter: 4, lengths: [20, 60], spread: [1, 1, 1], seed: 11 },
  { diameter: 5, lengths: [50, 50], spread: [4, 1, 2], seed: 12 },
  { diameter: 6, lengths: [30, 70], spread: [1, 1, 8], seed: 13 },
])('fibres at 13 %%, $diameter voxels thick', async (shape) => {
  const mat = fibreMat({ side: 128, ...shape });
  const { meanLength, diameter } = await measure(labelsOf(mat), { type: 'fibres' });
  const name = `Touching fibres at 13 %, ${shape.diameter} voxels thick`;
  validate(`${name}: mean length`, { source, expected: mat.meanLength, ours: meanLength, relative: 0.1 });
  validate(`${name}: diameter`, { source, expected: shape.diameter, ours: diameter, absolute: 0.5 });
});

test('a slit and a square duct', async () => {
  const slit = await flowThrough(
    cell([4, 20, 4], (x, y) => Number(y >= 16)),
    { boundary: 'periodic' },
  );
  const duct = await flowThrough(
    cell([20, 20, 4], (x, y) => Number(x >= 16 || y >= 16)),
    { boundary: 'periodic' },
  );
  const closedForm = { source: 'Closed form', relative: 0.02 };
  validate('Permeability of a slit of 16 voxels', {
    ...closedForm,
    expected: (0.8 * 256) / 12,
    ours: slit.permeability[2][2],
  });
  validate('Permeability of a square duct of 16 voxels', {
    ...closedForm,
    expected: 0.64 * ductVelocity(16),
    ours: duct.permeability[2][2],
  });
});

test.each(sphereDrags)('spheres that fill %f', async (...row) => {
  const array = sphereArray(64, row);
  const { permeability, errorBudget } = await flowThrough(array, { errorBudget: true });
  const [name, zick] = [
    `Permeability of a simple cubic array of spheres that fill ${row[0]}, on 64³`,
    'Zick and Homsy 1982',
  ];
  validate(name, { source: zick, expected: array.permeability, ours: permeability[2][2], relative: 0.03 });
  const { low, high } = errorBudget.ranges[2];
  validateRange(`${name}: the published value, within our range`, {
    source: zick,
    ours: array.permeability,
    least: low,
    most: high,
  });
});

// Palabos ran on the same periodic voxels, along z: D3Q19 with two relaxation times at the magic parameter 3/16, bounce-back
// walls and a body force, until the flow changed by under 1e-4 in 200 steps.
test.skipIf(!hasData).each([
  {
    name: 'FiberForm',
    scan: { path: data('scans/fiberform-100/100_fiberform.tif'), voxelSize: 1 },
    segment: { method: 'threshold', values: [108] },
    expected: 69.68,
  },
  {
    name: 'the first 96³ voxels of Berea sandstone',
    scan: { path: berea, voxelSize: 1 },
    prepare: [{ op: 'crop', from: [0, 0, 0], size: [96, 96, 96] }],
    segment: { method: 'labels' },
    expected: 0.05087,
  },
])('$name against lattice Boltzmann', async ({ name, expected, ...recipe }) => {
  const studies = [{ id: 'it', type: 'permeability', boundary: 'periodic', errorBudget: false }];
  const { results } = await runProject(pipelineOf({ ...recipe, phases: [{ label: 0, material: 'void' }], studies }));
  validate(`Permeability of ${name} (voxels²)`, {
    source: 'Palabos',
    expected,
    ours: results.studies.it.permeability[2][2],
    relative: 0.05,
  });
});
