// Projects that are moved, copied, damaged or shared keep their results.
import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sphere, writeProject, writeRaw } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { root, scratch } from '../support/files.js';
import { startWorkbench } from '../support/workbench.js';
import { changesIn } from '../support/surface.js';

const metal = { young: 1000, poisson: 0.3 };
const studies = [{ type: 'stiffness', errorBudget: false, refinePeaks: false }];
const work = ({ stderr }) => ['Reading', 'Solving', 'has changed'].filter((word) => stderr.includes(word));
const statuses = (state) => state.studies.map(({ status }) => status);

async function solvedProject() {
  const folder = join(scratch(), 'job');
  mkdirSync(folder);
  const project = writeProject(folder, sphere(12, 0.3), [metal, 'void'], { studies });
  return { folder, project, first: await run(project) };
}

test('a project that is moved with its scan computes nothing again, and a copy only reads the scan', async () => {
  const { folder, first } = await solvedProject();
  const [moved, copied] = [join(scratch(), 'Prüfung 2'), join(scratch(), 'copy')];
  renameSync(folder, moved);
  const afterMove = await run(join(moved, 'project.json'));
  cpSync(moved, copied, { recursive: true });
  renameSync(moved, `${moved} gone`);
  const afterCopy = await run(join(copied, 'project.json'), []);
  expect([first, afterMove, afterCopy].map(work)).toEqual([['Reading', 'Solving'], [], ['Reading']]);
  expect([afterCopy.status, afterCopy.results.studies]).toEqual([0, first.results.studies]);
});

test('a scan that has changed is noticed once, and solved again', async () => {
  const { folder, project, first } = await solvedProject();
  writeRaw(folder, sphere(12, 0.4));
  const [changed, again] = [await run(project), await run(project)];
  expect([changed, again].map(work)).toEqual([['Reading', 'Solving', 'has changed'], []]);
  expect(changed.results.studies.stiffness.stiffness[0][0]).toBeLessThan(
    first.results.studies.stiffness.stiffness[0][0],
  );
});

test('a scan that has moved is relinked with its results, and another one is told apart', async () => {
  const { folder, project } = await solvedProject();
  const [elsewhere, { post, settled }] = [scratch(), startWorkbench()];
  renameSync(join(folder, 'cell.raw'), join(elsewhere, 'moved.raw'));
  await post('/open', { path: project });
  expect((await settled()).problem.code).toBe('missing-scan');
  await post('/relink', { path: join(elsewhere, 'moved.raw') });
  const relinked = await settled();
  expect([statuses(relinked), relinked.scanChange]).toEqual([['ok'], undefined]);
  await post('/relink', { path: join(elsewhere, writeRaw(elsewhere, sphere(12, 0.4)).path) });
  const other = await settled();
  expect([statuses(other), other.scanChange]).toEqual([['stale'], expect.stringMatching(/has changed/)]);
});

test.each([
  ['one bit of a field', /\.nrrd$/, (bytes) => void (bytes[bytes.length - 9] ^= 64)],
  [
    'one digit of a result',
    /^entry/,
    (bytes) => void (bytes[/\d\.\d{5}/.exec(bytes.toString('latin1')).index + 3] ^= 1),
  ],
])('a stored solve is rebuilt when %s is wrong', async (_, name, damage) => {
  const { folder, project, first } = await solvedProject();
  const cache = join(folder, 'project.cache');
  const entry = join(
    cache,
    readdirSync(cache).find((key) => key.startsWith('solve')),
  );
  const file = join(
    entry,
    readdirSync(entry).find((stored) => name.test(stored)),
  );
  const bytes = readFileSync(file);
  damage(bytes);
  writeFileSync(file, bytes);
  const second = await run(project);
  expect(work(second)).toEqual(['Solving']);
  expect(second.results.studies.stiffness.stiffness[0][0]).toBeCloseTo(
    first.results.studies.stiffness.stiffness[0][0],
    2,
  );
});

test('the cache gives its size, and is cleared of nothing but its own', async () => {
  const { folder, project } = await solvedProject();
  const cache = join(folder, 'project.cache');
  writeFileSync(join(cache, 'notes.txt'), 'not ours');
  const files = readdirSync(cache, { recursive: true, withFileTypes: true }).filter((file) => file.isFile());
  const bytes = files.reduce((total, file) => total + statSync(join(file.parentPath, file.name)).size, 0);
  const told = /holds ([\d.]+) kB/.exec((await tomomech(['cache', project])).stdout)[1];
  expect((1000 * told) / bytes).toBeCloseTo(1, 1);
  await tomomech(['cache', project, '--clear']);
  expect(readdirSync(cache)).toEqual(['last-read.json', 'notes.txt']);
  expect(work(await run(project))).toEqual(['Reading', 'Solving']);
});

test('the window clears what is unused without the result in view, or everything', async () => {
  const { project } = await solvedProject();
  const { app, post, edit, settled } = startWorkbench();
  const size = async () => (await (await app.request('/api/cache')).json()).bytes;
  await post('/open', { path: project });
  await edit(({ phases }) => (phases[0].material.poisson = 0.2));
  await post('/run');
  await settled();
  const before = await size();
  await post('/clear-cache', { all: false });
  expect(statuses(await settled())).toEqual(['ok']);
  expect(await size()).toBeLessThan(0.7 * before);
  await post('/clear-cache', { all: true });
  expect(statuses(await settled())).toEqual(['waiting']);
});

test('a newer format is refused for that reason alone, and nothing is touched', async () => {
  const [folder, text] = [scratch(), 'format: 2\nscans: [a, b]\n'];
  const project = join(folder, 'later.yaml');
  writeFileSync(project, text);
  const { status, stderr } = await run(project);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^.*has format 2.*Install a newer one\.\n$/)]);
  expect((await startWorkbench().post('/open', { path: project })).status).toBe(400);
  expect([readdirSync(folder), readFileSync(project, 'utf8')]).toEqual([['later.yaml'], text]);
});

test('of two windows that edit one project at once, both versions are kept', async () => {
  const { folder, project } = await solvedProject();
  const windows = [startWorkbench(), startWorkbench()];
  for (const { post } of windows) await post('/open', { path: project });
  await Promise.all(windows.map(({ edit }, number) => edit((recipe) => (recipe.name = `window ${number}`))));
  const names = ['project.json', 'project 2.json'].map((file) => JSON.parse(readFileSync(join(folder, file))).name);
  expect(names.sort()).toEqual(['window 0', 'window 1']);
});

test('two runs of one load study at once both finish, with one curve', async () => {
  const load = { type: 'load', path: [{ strain: { xx: 0.02 }, steps: 20 }] };
  const yielding = { law: 'j2', ...metal, yieldStress: 5, hardening: 100 };
  const project = writeProject(scratch(), sphere(20, 0.3), [yielding, 'void'], { studies: [load] });
  const outs = [scratch(), scratch()];
  const ended = await Promise.all(outs.map((out) => tomomech(['run', project, '--out', out, '--no-report'])));
  expect(ended.map(({ status }) => status)).toEqual([0, 0]);
  const [first, second] = outs.map((out) => JSON.parse(readFileSync(join(out, 'results.json'))).studies.load.steps);
  expect([first.length >= 20, second]).toEqual([true, first]);
});

// These folders are what releases have stored. They are never made again: a new format gets a new folder.
test.each(readdirSync(join(root, 'test/project/stored')))(
  'the stored project %s opens with its results',
  async (name) => {
    const folder = scratch();
    cpSync(join(root, 'test/project/stored', name), folder, { recursive: true });
    const { post, settled, app } = startWorkbench();
    await post('/open', { path: join(folder, 'project.yaml') });
    const [state, stored] = [await settled(), JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8'))];
    expect(state.studies.map(({ id, status }) => [id, status])).toEqual(
      Object.keys(stored.studies).map((id) => [id, 'ok']),
    );
    await post('/report');
    await settled();
    const { studies: now } = await (await app.request('/api/report/results.json')).json();
    const changed = Object.entries(stored.studies).flatMap(([id, result]) => changesIn(result, now[id], id));
    expect(changed).toEqual([]);
  },
);
