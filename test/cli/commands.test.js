import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { nrrdReadImageNode } from '@itk-wasm/image-io';
import { expect, test } from 'vitest';
import { examplePath, examples } from '../../app/project/examples';
import { loadProject } from '../../app/project/project-file';
import { studies } from '../../app/studies/registry';
import { parse } from 'yaml';
import { cell, gyroid, sphere, writeNrrd, writeProject } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { program, root, scratch } from '../support/files.js';

const metal = { young: '70 GPa', poisson: 0.3 };

test('info prints one JSON object', async () => {
  const scan = writeNrrd(
    join(scratch(), 'ramp.nrrd'),
    cell([5, 7, 11], (x, y, z) => x + y + z - 3, Int16Array),
    0.005,
  );
  const { status, stdout } = await tomomech(['info', scan, '--json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    size: [5, 7, 11],
    type: 'int16',
    voxelSize: [0.005, 0.005, 0.005],
    min: -3,
    max: 17,
    mean: 7,
  });
});

test('analyze writes its choices into a project, and keeps an earlier one', async () => {
  const [folder, ball] = [scratch(), sphere(16, 0.3)];
  const grey = { size: ball.size, values: ball.values.map((pore, voxel) => (pore ? 30 : 180) + (voxel % 21)) };
  const words = [
    'analyze',
    writeNrrd(join(folder, 'part.nrrd'), grey),
    '--voxel-size',
    '5x5x10um',
    '--out',
    join(folder, 'out'),
    '--no-report',
  ];
  expect((await tomomech([...words, '--material', 'ti6al4v'])).status).toBe(0);
  const first = readFileSync(join(folder, 'out/project.yaml'), 'utf8');
  expect(parse(first)).toMatchObject({
    scan: { path: '../part.nrrd' },
    model: { air: expect.closeTo(40, -1), materials: [expect.closeTo(190, -1)] },
    segment: { method: 'contrast' },
    phases: [{ material: 'void' }, { material: { name: 'Ti-6Al-4V', young: '114 GPa' } }],
    grid: { boxel: [1, 1, 1] },
  });
  expect((await tomomech([...words, '--young', '3GPa', '--poisson', '0.4'])).status).toBe(0);
  expect(readFileSync(join(folder, 'out/project 2.yaml'), 'utf8')).toBe(first);
  expect(JSON.parse(readFileSync(join(folder, 'out/results.json'), 'utf8')).scan.voxelSize).toEqual([
    0.005, 0.005, 0.01,
  ]);
});

test('a new material repeats the solve but not the import, and a new load repeats neither', async () => {
  const project = writeProject(scratch(), sphere(12, 0.3), [metal, 'void']);
  const edit = (from, to) => writeFileSync(project, readFileSync(project, 'utf8').replace(from, to));
  const first = await run(project);
  edit('70 GPa', '140 GPa');
  const second = await run(project);
  edit('"type": "stiffness"', '"type": "stiffness", "load": { "stress": 5 }');
  const third = await run(project);
  expect([first, second, third].map(({ stderr }) => [/Reading/.test(stderr), /Solving/.test(stderr)])).toEqual([
    [true, true],
    [false, true],
    [false, false],
  ]);
  expect(
    second.results.studies.stiffness.stiffness[0][0] / first.results.studies.stiffness.stiffness[0][0],
  ).toBeCloseTo(2, 5);
  expect(third.results.studies.stiffness.load.stress[2]).toBe(5);
});

test('the report holds its pictures, fetches nothing, and shows names as text', async () => {
  const name = '<script>alert("µ & ν")</script>';
  const phases = [
    { label: 0, name, material: metal },
    { label: 1, material: 'void' },
  ];
  const { out, status } = await run(
    writeProject(scratch(), sphere(12, 0.3), [], { name, phases, studies: [{ id: `../${name}`, type: 'stiffness' }] }),
    ['--fields'],
  );
  const html = readFileSync(join(out, 'report.html'), 'utf8');
  expect(status).toBe(0);
  expect(html).not.toContain('<script');
  expect(html).toContain('&#60;script&#62;alert(&#34;µ &#38; ν');
  expect(html.match(/(?:href|src)="[^,"]*/g)).toEqual(Array(9).fill('href="data:image/png;base64'));
  expect(readFileSync(join(out, 'report.pdf'), 'latin1')).toMatch(/^%PDF[^]*\/Subtype \/Image/);
  expect(readdirSync(join(out, 'fields'))).toHaveLength(2);
});

test('a marked voxel of a 5×7×11 stack keeps its place and size in the exported phases and field', async () => {
  const marked = cell([5, 7, 11], (...place) => Number(String(place) === '1,4,8'));
  const { out } = await run(writeProject(scratch(), marked, [metal, 'void'], { voxelSize: '2 um' }), [
    '--no-report',
    '--fields',
  ]);
  const [phases, field] = await Promise.all(
    ['phases', 'stiffness.von-mises'].map(
      async (name) => (await nrrdReadImageNode(join(out, `fields/${name}.nrrd`))).image,
    ),
  );
  expect([phases.size, phases.spacing]).toEqual([
    [5, 7, 11],
    [0.002, 0.002, 0.002],
  ]);
  expect([phases.data.indexOf(1), field.data.findIndex(Number.isNaN)]).toEqual(Array(2).fill((8 * 7 + 4) * 5 + 1));
});

test('a project without studies gives its fractions', async () => {
  const { results, status } = await run(
    writeProject(
      scratch(),
      cell([4, 2, 2], (x) => Number(x === 0)),
      [],
      { studies: undefined },
    ),
    [],
  );
  expect(status).toBe(0);
  expect(results).toMatchObject({
    format: 1,
    phases: [
      { label: 0, fraction: 0.75 },
      { label: 1, fraction: 0.25 },
    ],
    studies: {},
  });
});

test('Ctrl+C marks the study as cancelled, and leaves no half-written step', async () => {
  const folder = scratch();
  const project = writeProject(folder, gyroid(96), ['void', metal], {
    studies: [{ type: 'stiffness', tolerance: 1e-10, coarseStart: false }],
  });
  const child = spawn(process.execPath, [program, 'run', project, '--out', folder]);
  child.stderr.on('data', (text) => /load case 1 /.test(text) && child.kill('SIGINT'));
  expect((await once(child, 'exit'))[0]).toBe(1);
  expect(JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).studies.stiffness.status).toBe('cancelled');
  expect(readdirSync(join(folder, 'project.cache')).join()).not.toMatch(/draft|solve/);
});

test('every example is offered by name, on a generated scan, and every study has one', async () => {
  const files = readdirSync(join(root, 'examples')).filter((file) => file.endsWith('.yaml'));
  expect(examples.map(({ id }) => `${id}.yaml`).sort()).toEqual(files.sort());
  const recipes = await Promise.all(examples.map(async ({ id }) => (await loadProject(examplePath(id))).recipe));
  expect(recipes.flatMap(({ scan }) => scan.path ?? [])).toEqual([]);
  const shown = new Set(recipes.flatMap((recipe) => recipe.studies.map(({ type }) => type)));
  expect(studies.map(({ type }) => type).filter((type) => !shown.has(type))).toEqual([]);
});

test.skipIf(process.platform !== 'linux')(
  'with a display but no Electron that runs, the example opens in a browser',
  async () => {
    const folder = scratch();
    const browser = join(folder, 'browser');
    writeFileSync(browser, `#!/bin/sh\nprintf %s "$1" > ${folder}/address`, { mode: 0o755 });
    const env = { ...process.env, DISPLAY: ':0', BROWSER: browser, TOMOMECH_ELECTRON: join(folder, 'absent') };
    const child = spawn(process.execPath, [join(root, 'scripts/start.js')], { env, stdio: 'ignore' });
    try {
      await expect
        .poll(() => readFileSync(join(folder, 'address'), 'utf8'))
        .toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=/);
      const state = await fetch(readFileSync(join(folder, 'address'), 'utf8').replace('/?', '/api/state?'));
      expect((await state.json()).project.name).toBe('Printed lattice (simulated)');
    } finally {
      child.kill();
    }
  },
);

test.skipIf(process.platform !== 'linux')('without a display, npm start runs the example and names its report', () => {
  const [cwd, env] = [scratch(), { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' }];
  const { status, stdout } = spawnSync(process.execPath, [join(root, 'scripts/start.js')], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/Young's modulus z +[\d.]+ GPa/);
  expect(existsSync(/Report: +(.*)/.exec(stdout)[1])).toBe(true);
});
