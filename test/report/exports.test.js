import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nrrdReadImageNode } from '@itk-wasm/image-io';
import { decode } from 'fast-png';
import h5wasm from 'h5wasm/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeStaged } from '../../app/system/staging';
import { cell, sphere, writeProject } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';
import { missingReaders, readExports, solveDeck } from '../support/readers.js';

const metal = { young: 70000, poisson: 0.3 };
const bare = { type: 'stiffness', errorBudget: false, refinePeaks: false, tolerance: 1e-7 };
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));

async function exported(labels, materials, recipe, formats, ...words) {
  const ended = await run(writeProject(scratch(), labels, materials, recipe), [
    '--no-report',
    '--export',
    formats,
    ...words,
  ]);
  expect(ended.status, ended.stderr).toBe(0);
  return { ...ended, file: (name) => join(ended.out, 'exports', name) };
}

describe('a bar with one marked voxel', () => {
  const [size, spacing] = [
    [5, 7, 11],
    [0.002, 0.003, 0.0047],
  ];
  const grey = cell(size, (...place) => (String(place) === '1,4,8' ? 700 : 300), Uint16Array);
  // The mark is of the same metal, so the stress is the applied one everywhere.
  const phases = [300, 700].map((label) => ({ label, name: `metal ${label}`, material: metal }));
  const studies = [{ ...bare, load: { direction: 'z', stress: 35 } }];
  let ended;
  beforeAll(async () => {
    ended = await exported(grey, [], { voxelSize: spacing, phases, studies }, 'all');
  });

  test.skipIf(missingReaders.python)('VTK reads its labels, its stress and its stretch', () => {
    const [scan, { arrays }] = readExports(ended.file('scan.vti'), ended.file('stiffness.fields.vti'));
    expect(scan).toMatchObject({ size, bounds: near([0, 0.01, 0, 0.021, 0, 0.0517], 12) });
    expect([scan.arrays['Grey value'], scan.arrays.Label]).toEqual([[...grey.values], [...grey.values]]);
    expect(arrays['Von Mises stress (MPa)']).toEqual(near(Array(385).fill(35), 3));
    const shift = arrays['Displacement (mm)'];
    const across = [0, 1, 2].map((axis) => (shift[3 * 384 + axis] - shift[axis]) / ((size[axis] - 1) * spacing[axis]));
    expect(across).toEqual(near([-0.3 * 5e-4, -0.3 * 5e-4, 5e-4], 8));
  });

  test.skipIf(missingReaders.python)('tifffile reads its voxels and their size', () => {
    const stack = {
      axes: 'ZYX',
      shape: [11, 7, 5],
      pages: 11,
      type: 'uint16',
      unit: 'mm',
      spacing: near(spacing, 12),
      values: [...grey.values],
    };
    expect(readExports(ended.file('grey.tif'), ended.file('labels.tif'))).toEqual([stack, stack]);
  });

  test('ITK reads the NRRD files, and Tomomech its own exports', async () => {
    const { image } = await nrrdReadImageNode(ended.file('labels.nrrd'));
    expect([image.size, image.spacing, [...image.data]]).toEqual([size, spacing, [...grey.values]]);
    for (const name of ['grey.tif', 'grey.nrrd']) {
      const { stdout } = await tomomech(['info', ended.file(name), '--json']);
      expect(JSON.parse(stdout)).toMatchObject({ size, voxelSize: near(spacing, 9), max: 700 });
    }
  });

  test('FANS gets its phases with z slowest, and the moduli of the metal', async () => {
    const { microstructure, materials } = JSON.parse(readFileSync(ended.file('stiffness.fans.json'), 'utf8'));
    await h5wasm.ready;
    const file = new h5wasm.File(ended.file(microstructure.filepath), 'r');
    const { shape, value } = file.get(microstructure.datasetname);
    file.close();
    expect([shape, value.indexOf(2), microstructure.L]).toEqual([
      [11, 7, 5],
      (8 * 7 + 4) * 5 + 1,
      near([0.01, 0.021, 0.0517]),
    ]);
    expect(materials[0].material_properties.bulk_modulus).toEqual(near([0, 70000 / 1.2, 70000 / 1.2]));
  });

  test('charts are drawn with their text, and what has no source is named', () => {
    expect(readFileSync(ended.file('charts/stiffness.youngs-modulus-by-direction.svg'), 'utf8')).toContain('(GPa)');
    const { width, data } = decode(readFileSync(ended.file('charts/stiffness.youngs-modulus-by-direction.png')));
    expect([width, data.some((channel) => channel < 60)]).toEqual([1920, true]);
    expect(ended.stderr).toContain('No study has a load history');
  });
});

test.skipIf(missingReaders.python)(
  'a ball gives a closed surface of its volume, with the normals outward',
  async () => {
    const { file } = await exported(sphere(40, 0.4), ['void', metal], { voxelSize: 0.5, studies: [] }, 'stl');
    const [rest, ball] = readExports(file('phase 0.surface.stl'), file('phase 1.surface.stl'));
    expect([ball.openEdges, rest.openEdges, ball.bounds]).toEqual([0, 0, [2, 18, 2, 18, 2, 18]]);
    expect(ball.volume / ((4 / 3) * Math.PI * 8 ** 3)).toBeCloseTo(1, 1.7);
    expect((ball.volume + rest.volume) / 20 ** 3).toBeCloseTo(1, 2);
  },
);

test.skipIf(missingReaders.python)('a load history has the stress of each step at its time', async () => {
  const path = [{ strain: { xx: 0.004 }, steps: 4, time: 8 }];
  const plastic = { ...metal, yieldStress: 175, hardening: 0 };
  const { file } = await exported(
    cell([3, 4, 5], () => 0),
    [plastic],
    { studies: [{ type: 'load', path }] },
    'pvd',
  );
  const [steps] = readExports(file('load.pvd'));
  expect(steps.map(({ time }) => time)).toEqual([2, 4, 6, 8]);
  expect(steps.map(({ arrays }) => arrays['Von Mises stress (MPa)'][17])).toEqual(near([70, 140, 175, 175], 1));
});

describe.skipIf(missingReaders.calculix)('CalculiX', () => {
  /** A slanted slot, an inclusion on a face and a loose speck, so that no symmetry hides a mistake. */
  const specimen = cell([8, 10, 12], (x, y, z) =>
    String([x, y, z]) === '3,2,5'
      ? 1
      : x >= 2 && x <= 5 && y <= 4 && z >= 3 + (x >> 2) && z <= 7
        ? 0
        : x + y > 12 && z < 6
          ? 2
          : 1,
  );
  const materials = ['void', metal, { young: 400000, poisson: 0.2 }];

  test.each([
    [{ boundary: 'periodic' }],
    [{ boundary: 'mirror' }],
    [{ boundary: 'specimen', axis: 'y', platens: 'bonded' }],
    [{ boundary: 'specimen', axis: 'y', platens: 'sliding' }],
  ])('solves the deck for %j to our modulus', async (boundary) => {
    const studies = [{ ...bare, ...boundary, load: { direction: 'y', stress: 20 } }];
    const { file, results } = await exported(specimen, materials, { voxelSize: [0.1, 0.2, 0.15], studies }, 'deck');
    const { apparentModulus, engineering } = results.studies.stiffness;
    const [, [, , stretch]] = solveDeck(file('stiffness.model.inp'));
    expect(20 / (stretch / 2) / (apparentModulus ?? engineering.young[1])).toBeCloseTo(1, 4);
  });

  test('gives a brick of the material card the stress of our matrix', async () => {
    const { file, results } = await exported(
      specimen,
      materials,
      { name: '7 µ-Guß', studies: [bare] },
      'material-card',
    );
    const card = readFileSync(file('stiffness.material.inp'), 'utf8');
    const corners = [0, 1, 3, 2, 4, 5, 7, 6].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
    const [xx, yy, zz, yz, xz, xy] = [1e-3, -2e-3, 3e-3, 5e-3, -7e-3, 11e-3];
    const moved = ([x, y, z]) => [xx * x + xy * y + xz * z, yy * y + yz * z, zz * z];
    const deck = [
      ...[
        '*NODE',
        ...corners.map((place, node) => [node + 1, ...place].join()),
        '*ELEMENT, TYPE=C3D8, ELSET=E',
        '1,1,2,3,4,5,6,7,8',
      ],
      ...[
        card.trim(),
        `*SOLID SECTION, ELSET=E, MATERIAL=${/NAME=(\w+)/.exec(card)[1]}`,
        '*STEP',
        '*STATIC',
        '*BOUNDARY',
      ],
      ...corners.flatMap((place, node) =>
        moved(place).map((value, axis) => [node + 1, axis + 1, axis + 1, value.toFixed(9)].join()),
      ),
      ...['*EL PRINT, ELSET=E', 'S', '*END STEP', ''],
    ];
    writeFileSync(file('brick.inp'), deck.join('\n'));
    const stress = results.studies.stiffness.stiffness.map((row) =>
      [xx, yy, zz, yz, xz, xy].reduce((total, strain, entry) => total + strain * row[entry], 0),
    );
    expect(solveDeck(file('brick.inp'))[0].slice(2)).toEqual(
      near(
        [0, 1, 2, 5, 4, 3].map((entry) => stress[entry]),
        3,
      ),
    );
  });
});

test('a write that fails halfway leaves the earlier files, and nothing else', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'a.txt'), 'earlier');
  const failing = writeStaged(folder, async (stage) => {
    writeFileSync(join(stage, 'a.txt'), 'half');
    throw new Error('The disk is full.');
  });
  await expect(failing).rejects.toThrow('full');
  expect([readdirSync(folder), readFileSync(join(folder, 'a.txt'), 'utf8')]).toEqual([['a.txt'], 'earlier']);
});

test('an export that is blocked names its cause, keeps its earlier files, and lets the others finish', async () => {
  const project = writeProject(scratch(), sphere(6, 0.3), ['void', metal], { studies: [] });
  const exports = join(project, '../out/exports');
  mkdirSync(join(exports, 'labels.tif'), { recursive: true });
  writeFileSync(join(exports, 'grey.tif'), 'earlier');
  const { status, stderr } = await run(project, ['--no-report', '--export', 'tiff,nrrd']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/TIFF could not be exported.*labels.tif" is a folder/)]);
  expect(readFileSync(join(exports, 'grey.tif'), 'utf8')).toBe('earlier');
  expect(readdirSync(exports).sort()).toEqual(['grey.nrrd', 'grey.tif', 'labels.nrrd', 'labels.tif']);
});

test('an unknown format is refused before anything runs', async () => {
  const { status, stderr, out } = await run(writeProject(scratch(), sphere(4, 0.3), ['void', metal]), [
    '--export',
    'xslx',
  ]);
  expect([status, stderr, existsSync(out)]).toEqual([2, expect.stringContaining('xlsx'), false]);
});

test('files of other inputs are moved aside, those of the same stay, and one that the user changed is named', async () => {
  const folder = scratch();
  const write = (young) => writeProject(folder, sphere(6, 0.3), [{ young, poisson: 0.3 }, 'void']);
  const { out } = await run(write('70 GPa'), ['--no-report', '--export', 'material-card,nrrd']);
  writeFileSync(join(out, 'exports/mine.txt'), 'mine');
  expect((await run(write('70 GPa'))).stderr).not.toContain('earlier run');
  writeFileSync(join(out, 'exports/grey.nrrd'), 'changed');
  expect((await run(write('110 GPa'))).stderr).toMatch(
    /moved.*stiffness.material.inp[^]*may not match them: exports.grey.nrrd/,
  );
  expect(readdirSync(join(out, 'exports')).sort()).toEqual(['grey.nrrd', 'mine.txt']);
  expect(readdirSync(join(out, 'earlier/exports')).sort()).toEqual(['labels.nrrd', 'stiffness.material.inp']);
});

test('an export says that its study did not converge', async () => {
  const studies = [{ type: 'stiffness', maxIterations: 1, errorBudget: false }];
  const project = writeProject(scratch(), sphere(10, 0.3), [metal, 'void'], { studies });
  const { stderr } = await run(project, ['--no-report', '--export', 'material-card']);
  expect(stderr).toMatch(/Stiffness.* did not converge, so there is nothing of it to export/);
  expect(stderr).not.toContain('Add one');
});
