// The application or its engine is killed at seeded moments. Each time the project must reopen with its last saved
// recipe and every finished result, and then run to the same numbers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, test } from 'vitest';
import { gyroid, randomFrom, writeProject } from '../support/cells.js';
import { run } from '../support/command.js';
import { program, scratch } from '../support/files.js';
import { firstLine } from '../support/hosts.js';
import { enginesOf } from '../support/page.js';
import { startWorkbench } from '../support/workbench.js';

const metal = { law: 'j2', young: 1000, poisson: 0.3, yieldStress: 5, hardening: 100, conductivity: 1 };
const studies = [
  { type: 'conductivity', errorBudget: false },
  { type: 'stiffness', errorBudget: false },
  { type: 'load', path: [{ strain: { xx: 0.01 }, steps: 3 }] },
];
const labels = gyroid(32);
const newProject = () => writeProject(scratch(), labels, ['void', metal], { studies, name: 'edit 0' });
const keyNumbers = ({ conductivity, stiffness, load }) => [
  conductivity.conductivity[0][0],
  stiffness.stiffness[0][0],
  load.steps.at(-1).stress[0],
];

async function startServer() {
  const server = spawn(process.execPath, [program, 'serve'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const { origin, search } = new URL(await firstLine(server.stdout));
  const ask = async (path, body) => {
    const options = body && { method: 'POST', body: JSON.stringify(body) };
    return (await (await fetch(`${origin}/api${path}${search}`, options)).json()).project;
  };
  return { server, ask };
}

/** Works as a user would, and notes in `seen` what the application has confirmed. It stops after the stage `last`. */
async function work(ask, project, seen, last, onLast) {
  const until = async (isDone) => {
    for (let state; !isDone((state = await ask('/state'))); await setTimeout(15))
      for (const { id, status } of state.studies) if (status === 'ok') seen.finished.add(id);
  };
  const isIdle = ({ steps }) => Object.values(steps).every(({ state }) => state !== 'working');
  const stages = {
    import: () => ask('/open', { path: project }).then(() => until((state) => state.segmentation ?? state.problem)),
    solve: () => ask('/run', {}).then(() => until(isIdle)),
    save: async () => {
      const { recipe } = await ask('/state');
      while (seen.saved < 15) {
        await ask('/recipe', { recipe: { ...recipe, name: `edit ${seen.saved + 1}` } });
        seen.saved++;
      }
    },
    export: () =>
      ask('/report', { exports: ['xlsx', 'vti'], fields: true }).then(() =>
        until((state) => state.report ?? state.problem),
      ),
  };
  for (const [name, stage] of Object.entries(stages)) {
    const started = performance.now();
    if (name === last) onLast();
    await stage();
    seen.milliseconds[name] = performance.now() - started;
    if (name === 'solve' && name !== last) for (const { type } of studies) seen.finished.add(type);
    if (name === last) return;
  }
}

function killIfAlive(processId) {
  try {
    process.kill(processId, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

function isAlive(processId) {
  return existsSync(`/proc/${processId}`) && !/\) Z /.test(readFileSync(`/proc/${processId}/stat`, 'utf8'));
}

describe.skipIf(process.platform !== 'linux')('a kill', () => {
  const nothingSeen = () => ({ saved: 0, finished: new Set(), milliseconds: {} });
  const undisturbed = nothingSeen();
  let expected;

  beforeAll(async () => {
    expected = keyNumbers((await run(newProject())).results.studies);
    const { server, ask } = await startServer();
    await work(ask, newProject(), undisturbed, 'export', () => undefined).finally(() => server.kill());
  });

  const random = randomFrom(20);
  const targets = ['import', 'solve', 'save', 'export'].flatMap((stage) =>
    (stage === 'save' ? ['application'] : ['application', 'engine']).map((victim) => [victim, stage]),
  );
  const moments = Array.from({ length: 50 }, (_, number) => [...targets[number % 7], Math.floor(100 * random())]);

  test.each(moments)('of the %s during %s, at %i per cent, loses nothing', async (victim, stage, percent) => {
    const [project, seen, { server, ask }] = [newProject(), nothingSeen(), await startServer()];
    const exited = once(server, 'exit');
    let [engines, killed, isAppKilled] = [[], undefined, false];
    const kill = async () => {
      await setTimeout((percent / 100) * undisturbed.milliseconds[stage]);
      // Between two jobs there is no engine. If none starts soon, the application is killed in its place.
      const patience = performance.now() + (victim === 'engine' ? 300 : 0);
      while ((engines = enginesOf(server.pid)).length === 0 && performance.now() < patience) await setTimeout(1);
      isAppKilled = victim === 'application' || engines.length === 0;
      for (const target of isAppKilled ? [server.pid] : engines) killIfAlive(target);
    };
    await work(ask, project, seen, stage, () => (killed = kill())).catch((error) => {
      if (!isAppKilled) throw error;
    });
    await killed;
    server.kill('SIGKILL');
    await exited;
    await expect.poll(() => engines.filter(isAlive), { timeout: 5000 }).toEqual([]);

    const { post, settled } = startWorkbench();
    await post('/open', { path: project });
    const reopened = await settled();
    // An edit that was under way may have been saved too.
    expect([`edit ${seen.saved}`, `edit ${seen.saved + 1}`]).toContain(reopened.name);
    const finished = reopened.studies.filter(({ status }) => status === 'ok').map(({ id }) => id);
    expect([reopened.problem, finished]).toEqual([undefined, expect.arrayContaining([...seen.finished])]);
    const report = join(project, '../project.report');
    const ends = { 'results.json': /}\n$/, 'report.html': /<\/html>\s*$/, 'report.pdf': /%%EOF\s*$/ };
    for (const file of existsSync(report) ? readdirSync(report).filter((name) => name in ends) : [])
      expect(readFileSync(join(report, file), 'latin1').slice(-20)).toMatch(ends[file]);
    const numbers = keyNumbers((await run(project)).results.studies);
    numbers.forEach((number, position) => expect(number / expected[position]).toBeCloseTo(1, 3));
  });
});
