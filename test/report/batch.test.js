import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { cell, writeNrrd, writeProject } from '../support/cells.js';
import { tomomech } from '../support/command.js';
import { isThorough, root, scratch } from '../support/files.js';
import { missingReaders, pdfPages } from '../support/readers.js';

/** A plate along x and y beside a gap, whose modulus in its plane is that of its solid times its fraction. */
const plate = (gap) => cell([4, 4, 20], (x, y, z) => Number(z >= gap));
const studies = [{ type: 'stiffness', errorBudget: false, refinePeaks: false }];
const phases = (material) => [
  { label: 0, material: 'void' },
  { label: 1, name: 'metal', material },
];
const rowsOf = (out) => Papa.parse(readFileSync(join(out, 'comparison.csv'), 'utf8').trim(), { header: true }).data;

test('of ten scans with one corrupt, nine finish, and a second batch does only what is missing', async () => {
  const [folder, gaps] = [scratch(), [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]];
  const scans = gaps.map((gap) => writeNrrd(join(folder, `plate-${gap}.nrrd`), plate(gap), 0.01));
  truncateSync(scans[3], 200);
  const project = writeProject(folder, plate(1), [], {
    scan: { path: 'plate-1.nrrd' },
    phases: phases({ young: 1000, poisson: 0.3 }),
    studies,
  });
  const out = join(folder, 'out');
  const batch = () => tomomech(['batch', project, ...scans, '--out', out, '--no-report']);
  const first = await batch();
  expect([first.status, first.stderr.match(/^Error.*/gm)]).toEqual([
    2,
    [expect.stringMatching(/^Error \(plate-4\).*plate-4.nrrd/)],
  ]);
  expect(
    rowsOf(out).map((row) => [row.Outcome, Number(row['Porosity (%)']), Number(row["Young's modulus x (MPa)"])]),
  ).toEqual(
    gaps.map((gap) =>
      gap === 4 ? ['Not analysed', 0, 0] : ['Done', expect.closeTo(5 * gap, 9), expect.closeTo(1000 - 50 * gap, 1)],
    ),
  );

  const written = () => statSync(join(out, 'runs/plate-1/results.json')).mtimeMs;
  const before = written();
  writeNrrd(scans[3], plate(4), 0.01);
  writeNrrd(scans[5], plate(12), 0.01);
  rmSync(join(out, 'runs/plate-8/results.json'));
  expect((await batch()).status).toBe(0);
  const { runs } = JSON.parse(readFileSync(join(out, 'batch.json'), 'utf8'));
  expect(runs.filter(({ reused }) => !reused).map(({ name }) => name)).toEqual(['plate-4', 'plate-6', 'plate-8']);
  expect([written(), runs[5].porosity]).toEqual([before, 0.6]);
});

test.skipIf(missingReaders.poppler || !isThorough)(
  "a sweep varies one value of a library's material, and plots the result",
  async () => {
    const folder = scratch();
    const project = writeProject(folder, plate(5), [], { name: 'Plate', phases: phases('Ti-6Al-4V'), studies });
    const out = join(folder, 'out');
    const { status, stderr } = await tomomech([
      'batch',
      project,
      '--sweep',
      'phases.metal.material.young=40GPa, 80 GPa,-1GPa',
      '--out',
      out,
    ]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Error \(Plate, metal young -1GPa\).*greater than 0/)]);
    expect(rowsOf(out).map((row) => Math.round(row["Young's modulus y (MPa)"] / 10))).toEqual([3000, 6000, 0]);
    expect(pdfPages(join(out, 'comparison.pdf')).join()).toMatch(
      /Plate, metal young 80 GPa 25 60000.*against metal young/,
    );
    expect(pdfPages(join(out, 'runs/Plate metal young 40GPa/report.pdf'))[0]).toContain("Young's modulus x 30 GPa");
  },
);

test.each([
  [['--sweep', 'phases.metall.material.young=1,2'], /names "metall".*metal/],
  [['--sweep', 'phases.metal.material.yung=1,2'], /no valid project.*young/],
  [['--sweep', 'young'], /Write it like/],
  [[], /batch is empty/],
])('the batch %j is refused with its cause', async (words, message) => {
  const folder = scratch();
  const project = writeProject(folder, plate(5), [], { phases: phases('Ti-6Al-4V'), studies });
  expect(await tomomech(['batch', project, ...words, '--out', folder])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test('a typed script runs a recipe, sweeps it, and catches bad input', () => {
  const folder = scratch();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/tomomech'));
  writeNrrd(join(folder, 'plate.nrrd'), plate(5), 0.01);
  const recipe = {
    scan: { path: 'plate.nrrd' },
    segment: { method: 'labels' },
    phases: phases({ young: 1000, poisson: 0.3 }),
    studies,
  };
  writeFileSync(
    join(folder, 'script.mts'),
    `import { batch, InputError, run, schema, type Recipe } from 'tomomech';
    const recipe: Recipe = ${JSON.stringify(recipe)};
    const young: number | undefined = (await run(recipe)).studies.stiffness.engineering?.young[0];
    const runs = await batch(recipe, { out: 'out', report: false, sweep: [{ key: 'phases.1.material.young', values: [2000] }] });
    const refused = await run({ scan: { path: 'absent.tif' } }).catch((error: unknown) => error instanceof InputError);
    console.log(JSON.stringify([young, runs[0].studies[0].measures[0].value, refused, Object.keys(schema())]));`,
  );
  const node = (...words) => execFileSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  node(
    join(root, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--skipDefaultLibCheck',
    '--module',
    'nodenext',
    'script.mts',
  );
  expect(JSON.parse(node('script.mjs'))).toEqual([
    expect.closeTo(750, 1),
    expect.closeTo(1500, 1),
    true,
    expect.arrayContaining(['$schema', 'properties']),
  ]);
});

test('another scan gets neither the pore that the project fills, nor its notes and title', async () => {
  const folder = scratch();
  for (const gap of [2, 5]) writeNrrd(join(folder, `plate-${gap}.nrrd`), plate(gap), 0.01);
  const project = writeProject(folder, plate(1), [], {
    scan: { path: 'plate-2.nrrd' },
    phases: phases({ young: 1000, poisson: 0.3 }),
    studies: [{ type: 'pores', direction: 'x', fill: [1], errorBudget: false }],
    report: { title: 'Plate two', notes: 'Dropped once' },
    batch: { scans: ['plate-2.nrrd', 'plate-5.nrrd'] },
  });
  const out = join(folder, 'out');
  const { stdout } = await tomomech(['batch', project, '--out', out]);
  const text = (file) => readFileSync(join(out, file), 'utf8');
  const filled = (gap) => JSON.parse(text(`runs/plate-${gap}/results.json`)).studies.pores.effect.filled?.pores;
  expect([filled(2), filled(5)]).toEqual([[1], undefined]);
  expect(stdout).toContain('Warning for plate-5: No pore was filled');
  expect(text('runs/plate-5/project.yaml') + text('comparison.html')).not.toMatch(/Plate two|Dropped once/);
});
