// What the window keeps true when the scan under a recipe changes.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { cell, randomFrom, writeNrrd, writeRaw } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';
import { ball, Phantom, rod, total, without } from '../support/solids.js';
import { startWorkbench } from '../support/workbench.js';

const metal = { young: 1000, poisson: 0.3 };

async function rodScan() {
  const phantom = new Phantom([56, 56, 32], rod(24));
  phantom.paint([0, 0, 0], 6, ball(6), 0);
  return phantom.scan();
}

async function opened(path) {
  const window = startWorkbench();
  await window.post('/open', { path });
  await window.until(({ segmentation }) => segmentation !== undefined, true);
  const change = async (apply) => {
    expect((await window.edit(apply)).status).toBe(200);
    return window.settled();
  };
  return { ...window, change, first: await window.settled() };
}

function openedRecipe(volume, recipe) {
  const folder = scratch();
  writeFileSync(
    join(folder, 'project.yaml'),
    stringify({ scan: { ...writeRaw(folder, volume), voxelSize: 0.5 }, ...recipe }),
  );
  return opened(join(folder, 'project.yaml'));
}

const innerCrop = { op: 'crop', from: [14, 14, 0], size: [28, 28, 32] };
const poreVolume = (4 * Math.PI * 6 ** 3) / 3;

test('a crop has the choices made again, keeps the materials, and is undone with them', async () => {
  const { first, change, post, settled } = await opened(writeNrrd(join(scratch(), 'rod.nrrd'), await rodScan(), 0.1));
  expect([first.recipe.specimen, first.automatic]).toEqual(['part', true]);
  await change((recipe) => Object.assign(recipe.phases[1], { name: 'steel', material: metal }));
  const { recipe, segmentation, doubts } = await change((own) => (own.prepare = [innerCrop]));
  expect([recipe.specimen, doubts, recipe.phases[1]]).toEqual([
    'none',
    [],
    { label: 1, name: 'steel', material: metal },
  ]);
  expect((segmentation.phases[0].fraction * 28 * 28 * 32) / poreVolume).toBeCloseTo(1, 0.7);
  await post('/undo');
  expect((await settled()).recipe).toMatchObject({ specimen: 'part', model: first.recipe.model });
});

test('an answer and the edits that follow it at once come to rest', async () => {
  const { post, settled } = await opened(writeNrrd(join(scratch(), 'rod.nrrd'), await rodScan(), 0.1));
  for (const specimen of ['none', 'part', 'none']) {
    await post('/choose', { answers: { specimen } });
    for (let again = 0; again < 3; again++) await post('/run', { studies: [] });
    expect((await settled()).recipe.specimen).toBe(specimen);
  }
});

test('the 3D view is given the share of each voxel that is solid', async () => {
  const { first, app } = await opened(writeNrrd(join(scratch(), 'rod.nrrd'), await rodScan(), 0.1));
  const query = new URLSearchParams({
    key: first.segmentation.key,
    hidden: 0,
    from: '0,0,0',
    size: '56,56,32',
    step: '1,1,1',
  });
  const shares = new Uint8Array(await (await app.request(`/api/occupancy?${query}`)).arrayBuffer());
  expect(shares.some((share) => share > 50 && share < 200)).toBe(true);
  expect(total(shares) / 255 / (Math.PI * 24 ** 2 * 32 - poreVolume)).toBeCloseTo(1, 1.7);
});

test('choices that the user has changed stay, and are flagged', async () => {
  const { change, post, settled } = await opened(writeNrrd(join(scratch(), 'rod.nrrd'), await rodScan(), 0.1));
  await change((recipe) => (recipe.segment = { method: 'threshold', values: [24_000] }));
  const { recipe, doubts } = await change((own) => (own.prepare = [innerCrop]));
  expect([recipe.segment.values, doubts[0].code]).toEqual([[24_000], 'stale-choices']);
  await post('/choose', { answers: doubts[0].alternatives[0].answers });
  expect(await settled()).toMatchObject({ doubts: [], recipe: { segment: { method: 'contrast' } } });
});

test('a corrected raw layout has the choices made again', async () => {
  const scan = await rodScan();
  const folder = scratch();
  const { path, raw } = writeRaw(folder, scan);
  writeFileSync(join(folder, 'project.yaml'), stringify({ scan: { path, raw: { ...raw, endian: 'big' } } }));
  const { change } = await opened(join(folder, 'project.yaml'));
  const { recipe, segmentation } = await change((own) => (own.scan.raw.endian = 'little'));
  expect(recipe.specimen).toBe('part');
  expect((segmentation.phases[0].fraction * Math.PI * 24 ** 2 * 32) / poreVolume).toBeCloseTo(1, 0.7);
});

test('regions, strokes and thresholds keep to the specimen through a crop, a flip, turns and an inversion', async () => {
  const isMarked = (x, y, z) => x >= 20 && x < 26 && y >= 12 && y < 16 && z >= 8 && z < 16;
  const regions = [
    { name: 'box', box: { from: [10, 6, 4], to: [13, 8, 8] } },
    {
      name: 'drawn',
      outline: {
        contours: [4.25, 7.75].map((at) => ({
          at,
          corners: [
            [10, 6],
            [13, 6],
            [13, 8],
            [10, 8],
          ],
        })),
      },
    },
  ];
  const { change, workbench, post, settled } = await openedRecipe(
    cell([40, 36, 28], (...place) => (isMarked(...place) ? 200 : 40) + (place[0] % 2)),
    {
      segment: { method: 'threshold', values: [60] },
      regions,
      clean: [
        { op: 'paint', into: 0, radius: 0.3, flat: { axis: 'z', thickness: 0.5 }, points: [[10.25, 6.25, 4.25]] },
      ],
      phases: [{ label: 0 }, { label: 1, name: 'bright' }],
      studies: regions.map(({ name }) => ({
        id: name,
        type: 'pores',
        phase: 'bright',
        region: name,
        errorBudget: false,
      })),
    },
  );
  const sharesAfter = async (step) => {
    await change((recipe) => (recipe.prepare ??= []).push(step));
    await post('/run');
    await settled();
    return regions.map(({ name }) => workbench.session.findings.studies.get(name).outcome.result.porosity.total);
  };
  const exact = [
    { op: 'crop', from: [4, 2, 1], size: [34, 30, 26] },
    { op: 'flip', axis: 'x' },
    { op: 'rotate', axis: 'y', angle: 90 },
  ];
  for (const step of exact) expect(await sharesAfter(step), step.op).toEqual([191 / 192, 191 / 192]);
  for (const share of await sharesAfter({ op: 'rotate', axis: 'z', angle: 30, nearest: true }))
    expect(share).toBeGreaterThan(0.95);
  const { recipe } = await change((own) => own.prepare.push({ op: 'invert' }));
  // Grey values run from 40 to 201, and a voxel on the threshold changes sides with the rest.
  expect(recipe.segment.values).toEqual([241 - 60 - 1]);
});

test("the classifier's strokes outlast a look at another method, and a crop", async () => {
  const strokes = [0, 1].map((label) => ({ label, points: [3, 9, 12].map((y) => [5 + 20 * label, y, 3]) }));
  const random = randomFrom(1);
  const { change } = await openedRecipe(
    cell([30, 16, 6], (x) => (x < 15 ? 40 : 160) + 20 * random()),
    { segment: { method: 'classifier', strokes }, phases: [] },
  );
  await change((recipe) => (recipe.segment = { method: 'otsu' }));
  await change((recipe) => (recipe.prepare = [{ op: 'crop', from: [3, 5, 0], size: [24, 11, 6] }]));
  const { recipe, segmentation } = await change((own) => (own.segment = { method: 'classifier' }));
  expect(recipe.segment.strokes[1].points).toEqual([
    [22, -2, 3],
    [22, 4, 3],
    [22, 7, 3],
  ]);
  expect(segmentation.phases[0].fraction).toBeCloseTo(0.5, 1);
});

test('analyze names the material of each solid and its doubts, and a batch can choose anew', async () => {
  const folder = scratch();
  const phantom = new Phantom([56, 56, 32], rod(24), 0.4);
  phantom.replace(phantom.scatter(randomFrom(2), rod(24), { wanted: 6000, radii: [3, 4.5], gap: 2 }), 1);
  const composite = writeNrrd(join(folder, 'composite.nrrd'), await phantom.scan(), 0.1);
  const materials = ['--young', '3GPa', '--young', '70GPa', '--poisson', '0.3'];
  const analyzed = await tomomech([
    'analyze',
    composite,
    ...materials,
    '--studies',
    'pores',
    '--no-report',
    '--out',
    folder,
  ]);
  expect(analyzed.stderr).toMatch(/solid 1 \(\d+\.\d %\): .*3 GPa[^]*solid 2 \(1\d\.\d %\): .*70 GPa/);

  const pipe = await new Phantom([56, 56, 32], without(rod(24), rod(10)), 0.7).scan();
  const other = writeNrrd(join(folder, 'pipe.nrrd'), pipe, 0.1);
  const warningsOf = async (...words) => {
    await tomomech([
      'batch',
      join(folder, 'project.yaml'),
      other,
      ...words,
      '--no-report',
      '--out',
      join(folder, 'all'),
    ]);
    return JSON.parse(readFileSync(join(folder, 'all/batch.json'), 'utf8')).runs[0].warnings;
  };
  expect(await warningsOf()).toContainEqual(expect.stringMatching(/^In doubt: The scan shows a phase/));
  expect(await warningsOf('--choose-anew')).toEqual([]);

  const project = parse(readFileSync(join(folder, 'project.yaml'), 'utf8'));
  writeFileSync(join(folder, 'project.yaml'), stringify({ ...project, prepare: [innerCrop] }));
  const { results, stderr } = await run(join(folder, 'project.yaml'));
  expect(results.doubts[0].code).toBe('stale-choices');
  expect(stderr).toMatch(/In doubt: The specimen and the segmentation were chosen before/);
});
