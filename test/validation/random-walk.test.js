// Two clients edit, undo, run, cancel, copy and restart at random. After each action three rules must hold.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, parse as parsePath } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { setAt } from '../../app/common/input-path';
import { runProject } from '../../app/project/runner';
import { studyBlocks } from '../../app/report/sections';
import { cell, randomFrom, writeNrrd } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';
import { startWorkbench } from '../support/workbench.js';

/** A pore with a grey rim, so that the porosity follows the threshold. */
const scanOf = (side) =>
  cell([8, 8, 8], (...voxel) => (Math.max(...voxel) < side ? 0 : Math.max(...voxel) === side ? 100 : 200));
const stiffness = { type: 'stiffness', errorBudget: false };
const first = {
  scan: { path: 'a.nrrd' },
  segment: { method: 'threshold', values: [50] },
  phases: [
    { label: 0, material: 'void' },
    { label: 1, material: { young: '70 GPa', poisson: 0.3 } },
  ],
  studies: [{ type: 'pores', errorBudget: false, limits: { porosity: '8 %' } }, stiffness],
  batch: { scans: ['b.nrrd'] },
};
/** Each is a place in the recipe, and the values that it may be given. */
const edits = [
  [
    ['phases', 1, 'material', 'young'],
    ['70 GPa', '110 GPa', '3 GPa'],
  ],
  [
    ['phases', 1, 'material', 'poisson'],
    [0.3, 0.7],
  ],
  [
    ['segment', 'values'],
    [[50], [150]],
  ],
  [
    ['studies', 0, 'limits', 'porosity'],
    ['8 %', '20 %'],
  ],
  [
    ['studies', 1],
    [stiffness, { ...stiffness, load: { stress: 5 } }, { id: 'stiffness', type: 'thickness' }],
  ],
  [
    ['batch', 'scans'],
    [['b.nrrd'], ['a.nrrd']],
  ],
  [
    ['report', 'notes'],
    ['Sound', 'Sound\nFindings:', '- a: b\n\n  # c', 'null'],
  ],
  [
    ['report', 'author'],
    ['A', 'B: "C"'],
  ],
];
const withoutTimes = (value) =>
  JSON.parse(JSON.stringify(value, (key, part) => (key === 'seconds' ? undefined : part)));
/** Threads add up a field in any order, which changes the last digits. */
const alike = (value) =>
  JSON.parse(JSON.stringify(withoutTimes(value)), (_, part) =>
    typeof part === 'number' ? expect.closeTo(part, 8) : part,
  );

class Walk {
  folder = scratch();
  /** What each project file must hold. */
  recipes = new Map();
  /** What each client last saw. */
  seen = [undefined, undefined];
  freshRuns = new Map();
  checked = { studies: 0, reports: 0, batches: 0, refusals: 0 };

  constructor(seed) {
    this.random = randomFrom(seed);
    writeNrrd(join(this.folder, 'a.nrrd'), scanOf(3), 0.01);
    writeNrrd(join(this.folder, 'b.nrrd'), scanOf(4), 0.01);
    writeFileSync(join(this.folder, 'Core v1.2.yaml'), 'No project of ours');
    this.recipes.set(join(this.folder, 'Core.yaml'), first);
    writeFileSync(join(this.folder, 'Core.yaml'), stringify(first));
  }

  pick(list) {
    return list[Math.floor(this.random() * list.length)];
  }

  /** As the window sends it, which may be for a project that has been left since. */
  async send(client, path, body = {}) {
    const response = await this.server.post(path, { opening: this.seen[client]?.opening, ...body });
    const answer = await response.json();
    expect(response.status, answer.error).not.toBe(500);
    if (!response.ok) this.checked.refusals++;
    this.seen[client] = answer.project ?? (await this.server.state());
    return response.ok;
  }

  async open(client, path = this.pick([...this.recipes.keys()])) {
    expect(await this.send(client, '/open', { path })).toBe(true);
    Object.assign(this, { path, past: [], future: [] });
  }

  async restart(client) {
    await this.server?.workbench.close();
    this.server = startWorkbench();
    await this.open(client);
  }

  async edit(client) {
    const [[place, values], before] = [this.pick(edits), this.recipes.get(this.path)];
    const value = this.pick(values);
    const { recipe, edition, path } = this.seen[client] ?? (await this.server.state());
    const [sent, wanted] = [recipe, before].map((own) => {
      const changed = structuredClone(own);
      setAt(changed, place, value);
      return changed;
    });
    if (!(await this.send(client, '/recipe', { recipe: sent, edition }))) return;
    expect(path).toBe(this.path);
    if (JSON.stringify(wanted) === JSON.stringify(before)) return;
    this.recipes.set(this.path, wanted);
    [this.past, this.future] = [[...this.past, before], []];
  }

  async step(client, path, from, to) {
    if (!(await this.send(client, path)) || from.length === 0) return;
    to.push(this.recipes.get(this.path));
    this.recipes.set(this.path, from.pop());
  }

  async saveAs(client) {
    const name = this.pick(['Core', 'Core.json', 'Core v1.2', `Core v2.${Math.floor(6 * this.random())}`]);
    if (!(await this.send(client, '/save-as', { path: join(this.folder, name) }))) return;
    const { path } = this.seen[client];
    expect(this.recipes.has(path)).toBe(false);
    this.recipes.set(path, this.recipes.get(this.path));
    Object.assign(this, { path, past: [], future: [] });
  }

  async act() {
    const client = Number(this.random() < 0.3);
    const finish = (path, body) => () => this.send(client, path, body).then(() => this.random() < 0.8 && this.settle());
    const actions = [
      [36, () => this.edit(client)],
      [9, () => this.step(client, '/undo', this.past, this.future)],
      [5, () => this.step(client, '/redo', this.future, this.past)],
      [16, finish('/run')],
      [2, () => finish('/report', { exports: this.pick([[], ['material-card']]) })()],
      [1, finish('/batch')],
      [7, () => this.send(client, '/cancel')],
      [4, () => this.saveAs(client)],
      [3, () => this.open(client)],
      [2, () => this.restart(client)],
      [1, () => this.send(client, '/clear-cache', { all: this.random() < 0.5 })],
      [14, () => this.settle().then((state) => (this.seen[client] = state))],
    ];
    await this.pick(actions.flatMap(([weight, action]) => Array(weight).fill(action)))();
  }

  async settle() {
    await expect
      .poll(async () => Boolean((await this.server.state()).batch?.running), { timeout: 120_000 })
      .toBe(false);
    return this.server.settled();
  }

  /** In a cache of its own. */
  fresh({ scan, segment, phases, studies }) {
    const recipe = { scan: { path: join(this.folder, scan.path) }, segment, phases, studies };
    const key = JSON.stringify(recipe);
    if (!this.freshRuns.has(key)) this.freshRuns.set(key, runProject(pipelineOf(recipe, scratch())));
    return this.freshRuns.get(key);
  }

  /** Every file but the caches, with its date. */
  files() {
    const names = readdirSync(this.folder).filter((name) => !/^\.|\.cache$/.test(name));
    const isOwn = (name) => parsePath(name).name === parsePath(this.path).name;
    return names
      .filter((name) => !isOwn(name))
      .flatMap((name) => {
        const inner = statSync(join(this.folder, name)).isDirectory() ? readdirSync(join(this.folder, name)) : [''];
        return inner.map((file) => [name, file, statSync(join(this.folder, name, file)).mtimeMs]);
      });
  }

  async checkCurrent() {
    const { studies, report, batch } = await this.server.state();
    const recipe = this.recipes.get(this.path);
    const text = async (path) => (await this.server.app.request(`/api${path}`)).text();
    const isReported = report?.stale === false && this.server.workbench.session.isIdle;
    const [results, card] = isReported
      ? [
          JSON.parse(await text('/report/results.json')),
          report.exported[0] && (await text(`/exported?file=${report.exported[0]}`)),
        ]
      : [];
    for (const [position, { status, type, blocks }] of studies.entries()) {
      if (status !== 'ok') continue;
      expect(withoutTimes(blocks)).toEqual(
        alike(studyBlocks(type, (await this.fresh(recipe)).studies[position].outcome)),
      );
      this.checked.studies++;
    }
    if (results) {
      const wanted = (await this.fresh(recipe)).results.studies;
      expect(withoutTimes(results.studies)).toEqual(alike(wanted));
      if (card) expect(card).toContain(wanted.stiffness.stiffness[0][0].toExponential(11));
      this.checked.reports++;
    }
    const [row] = batch?.blocks.find(({ kind }) => kind === 'table')?.rows ?? [];
    if (row) {
      const { pores } = (await this.fresh({ ...recipe, scan: { path: recipe.batch.scans[0] } })).results.studies;
      const passes = pores.porosity.total <= parseFloat(recipe.studies[0].limits.porosity) / 100;
      expect([row[0], Number(row[1]), row.at(-1).slice(0, 4)]).toEqual([
        recipe.batch.scans[0][0],
        expect.closeTo(100 * pores.porosity.total, 1),
        passes ? 'Pass' : 'Fail',
      ]);
      this.checked.batches++;
    }
  }
}

test('a random walk loses no input, overwrites no other file, and shows as current only what a fresh run gives', async () => {
  const walk = new Walk(Number(process.env.TOMOMECH_SEED ?? 20));
  await walk.restart(0);
  for (let action = 0; action < 2000; action++) {
    const [others, open] = [walk.files(), walk.path];
    await walk.act();
    await walk.checkCurrent();
    for (const [path, recipe] of walk.recipes)
      expect(parse(readFileSync(path, 'utf8')), `action ${action}`).toEqual(recipe);
    // A project that has just been opened or left is its own too.
    const mine = [open, walk.path].map((path) => parsePath(path).name);
    const theirs = (files) => files.filter(([name]) => !mine.includes(parsePath(name).name));
    expect(theirs(walk.files()), `action ${action}`).toEqual(theirs(others));
  }
  const { studies, refusals, reports, batches } = walk.checked;
  expect(Math.min(studies, refusals, reports, batches)).toBeGreaterThan(10);
});
