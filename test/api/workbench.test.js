import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { cell, gyroid, sphere, writeNrrd, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { startWorkbench } from '../support/workbench.js';

const metal = { young: 1000, poisson: 0.3 };
const studyStatus = ({ studies }) => studies[0]?.status;
let workbench, app, post, state, until, edit;

beforeEach(() => void ({ workbench, app, post, state, until, edit } = startWorkbench()));

test('a scan becomes a project whose steps say what is missing', async () => {
  await post('/open', { path: writeNrrd(join(scratch(), 'part.nrrd'), sphere(10, 0.4)) });
  await until(({ steps }) => steps.segment.state, 'done');
  const { steps, recipe } = await state();
  expect(recipe.segment).toEqual({ method: 'labels' });
  expect(steps).toMatchObject({
    scan: { state: 'todo', reason: 'No voxel size' },
    materials: { state: 'todo', reason: 'None for solid' },
    studies: { state: 'blocked', reason: 'Needs materials' },
  });
});

test('a marked voxel keeps its place in slices across each axis', async () => {
  await post('/open', {
    path: writeNrrd(
      join(scratch(), 'mark.nrrd'),
      cell([5, 7, 11], (...place) => 9 * (String(place) === '1,4,8')),
    ),
  });
  await until(({ stages }) => stages.length, 1);
  const marked = async (from, size) => {
    const response = await app.request(
      `/api/volumes/${(await state()).stages[0].key}?from=${from}&size=${size}&step=1,1,1`,
    );
    return new Uint8Array(await response.arrayBuffer()).indexOf(9);
  };
  expect(await marked('0,0,8', '5,7,1')).toBe(4 * 5 + 1);
  expect(await marked('0,4,0', '5,1,11')).toBe(8 * 5 + 1);
  expect(await marked('1,0,0', '1,7,11')).toBe(8 * 7 + 4);
});

test('a new material makes a study stale, and undo brings its result back without a solve', async () => {
  await post('/open', { path: writeProject(scratch(), sphere(10, 0.3), [metal, 'void']) });
  await post('/run');
  await until(studyStatus, 'ok');
  await edit((recipe) => (recipe.phases[0].material.young = 5));
  await until(studyStatus, 'stale');
  expect((await state()).studies[0].fields).toBeUndefined();
  await post('/undo');
  await until(studyStatus, 'ok');
});

test('a new load during a solve does not restart it', async () => {
  await post('/open', { path: writeProject(scratch(), gyroid(80), ['void', metal]) });
  const tasks = [];
  workbench.events.on('change', () =>
    tasks.push(Number(/case (\d)/.exec(workbench.session.activity.current?.task)?.[1] ?? 0)),
  );
  await post('/run');
  await expect.poll(() => Math.max(...tasks), { interval: 5 }).toBeGreaterThan(1);
  await edit((recipe) => (recipe.studies[0].load = { stress: 7 }));
  await until(studyStatus, 'ok');
  expect(tasks.filter(Boolean)).toEqual(tasks.filter(Boolean).sort());
  expect(JSON.stringify((await state()).studies[0].blocks)).toContain('Under tension of 7 MPa');
  workbench.events.removeAllListeners();
});

test('a refused edit changes nothing', async () => {
  const path = writeProject(scratch(), sphere(6, 0.3), [metal, 'void']);
  const before = readFileSync(path, 'utf8');
  await post('/open', { path });
  const response = await edit((recipe) => (recipe.phases[0].material.poisson = 0.7));
  expect(response.status).toBe(400);
  expect((await response.json()).problems[0].path).toEqual(['phases', 0, 'material', 'poisson']);
  expect([readFileSync(path, 'utf8'), (await state()).canUndo]).toEqual([before, false]);
});

test('what another program wrote to the open project is kept', async () => {
  const folder = scratch();
  const path = writeProject(folder, sphere(6, 0.3), [metal, 'void']);
  await post('/open', { path });
  writeFileSync(path, 'their text');
  await edit((recipe) => (recipe.name = 'mine'));
  expect(readFileSync(join(folder, 'project 2.json'), 'utf8')).toBe('their text');
  expect((await state()).notice).toMatch(/Another program or window changed the project/);
});

test('a copy in another folder finds its scan and keeps its results', async () => {
  await post('/open', { path: writeProject(scratch(), sphere(10, 0.3), [metal, 'void']) });
  await post('/run');
  await until(studyStatus, 'ok');
  const path = join(scratch(), 'copy.yaml');
  await post('/save-as', { path });
  await until(studyStatus, 'ok');
  expect((await state()).path).toBe(path);
  expect((await post('/save-as', { path })).status).toBe(400);
});
