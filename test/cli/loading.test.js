// How a load study ends when it cannot finish, and how it goes on.
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { copyOfProject } from '../../app/project/save-as';
import { loadProject as readProject } from '../../app/project/project-file';
import { cell, sphere } from '../support/cells.js';
import { run } from '../support/command.js';
import { scratch } from '../support/files.js';
import { metal } from '../support/laws.js';
import { aluminium, curveGap, load, loadProject, runLoad } from '../support/loading.js';

const bars = cell([4, 4, 4], (x) => Number(x > 2));

test('a stress beyond the limit load ends as not converged, with the curve so far and the reason', async () => {
  const { status, stdout, stderr, results, out } = await run(
    loadProject(bars, [metal, 'void'], { path: [{ stress: { zz: 100 }, steps: 10 }] }),
    [],
  );
  const { steps, ...study } = results.studies.it;
  expect([status, study.status, study.yieldStress]).toEqual([3, 'not-converged', undefined]);
  expect(stdout + stderr).toContain('beyond the limit load');
  // Three quarters of the section are solid.
  expect(steps.map(({ stress }) => Math.round(stress[2]))).toEqual([10, 20, 30, 40, 50, 60, 70, 75]);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('The curve so far');
});

test('so does one on a porous solid, just above the stress at which it flows', async () => {
  const porous = [sphere(12, 0.3), [metal, 'void']];
  const { peakStress } = await load(...porous, { preset: { strain: '2 %' }, savedSteps: 0 });
  const { status, last, warnings } = await runLoad(loadProject(...porous, { preset: { stress: 1.1 * peakStress } }));
  expect([status, warnings]).toEqual(['not-converged', [expect.stringContaining('beyond the limit load')]]);
  expect(Math.abs(last.stress[2] / peakStress - 1)).toBeLessThan(0.02);
});

describe('a run that stops halfway', () => {
  const make = () => loadProject(sphere(16, 0.3), [aluminium, 'void'], { preset: { test: 'cycles', cycles: 1 } });
  const halfway = (stop) => (progress) => progress.chart && progress.fraction >= 0.4 && stop();
  const checkpoints = (path) => {
    const cache = join(dirname(path), 'project.cache');
    return readdirSync(cache).flatMap((name) => (name.startsWith('checkpoint') ? join(cache, name, 'checkpoint') : []));
  };
  const kill = (path) => {
    let engine;
    const stop = () => {
      if (engine) process.kill(engine, 'SIGKILL');
      engine = undefined;
    };
    return runLoad(path, { threads: 1, onStart: (id) => (engine = id), report: halfway(stop) });
  };
  const cancel = (path) => {
    const controller = new AbortController();
    return runLoad(path, { threads: 1, signal: controller.signal, report: halfway(() => controller.abort()) });
  };
  let whole;
  const uninterrupted = () => (whole ??= runLoad(make()));

  test.each([
    ['failed', kill],
    ['cancelled', cancel],
  ])('as %s resumes to the same curve and fields', async (status, stop) => {
    const path = make();
    expect((await stop(path)).status).toBe(status);
    const [resumed, straight] = [await runLoad(path), await uninterrupted()];
    expect(resumed.resumedAfter).toBeGreaterThan(0);
    expect([resumed.steps, resumed.modulus]).toEqual([straight.steps, straight.modulus]);
    for (const step of [0, -1])
      expect(await resumed.field('von-mises', step)).toEqual(await straight.field('von-mises', step));
    expect(checkpoints(path)).toEqual([]);
  });

  test('starts again if its checkpoint is damaged', async () => {
    const path = make();
    await cancel(path);
    truncateSync(checkpoints(path)[0], 1000);
    const again = await runLoad(path);
    expect([again.resumedAfter, curveGap(again, await uninterrupted())]).toEqual([0, 0]);
  });
});

test('a measured curve is drawn beside the computed one, with the sign of the load', async () => {
  const path = loadProject(bars, [metal, 'void'], { preset: { test: 'compression' }, measured: 'test.csv' });
  writeFileSync(join(dirname(path), 'test.csv'), 'Engineering strain (%);Stress (GPa)\n0;0\n0,1;0,07\n1;0,08\n');
  // A copy of the project in another folder still finds the file.
  const copy = await copyOfProject(await readProject(path), join(scratch(), 'copy.yaml'));
  const { measured, warnings } = await runLoad(copy.path);
  expect(warnings).toEqual([]);
  expect(measured.points.slice(1).flat()).toEqual([-0.001, -70, -0.01, -80].map((value) => expect.closeTo(value, 9)));
});

test('pores that are coarsened by a plain rule are called unchecked', async () => {
  const { warnings } = await load(sphere(8, 0.3), [metal, 'void'], {}, { grid: { boxel: 2, poreMixing: 'voigt' } });
  expect(warnings).toEqual([expect.stringContaining('too strong')]);
});

test.each([
  [{ path: [] }, 'It needs at least 1'],
  [{ path: [{ strain: { xx: 0.01 }, stress: { xx: 5 } }] }, 'both the strain and the stress xx'],
  [{ path: [{ strain: { yx: 0.01 } }] }, 'yx'],
  [{ path: [{ stressRatio: { xx: 1 } }] }, 'stressRatio and extension together'],
  [{ path: [{ strain: { zz: -2 } }] }, 'For per cent, write it like -2 %'],
  [{ preset: { test: 'creep' } }, 'A creep test holds a stress'],
  [{ preset: { test: 'shear', direction: 'x' } }, 'needs a plane'],
  [{ preset: { test: 'shear' }, boundary: 'specimen' }, 'takes a load along one axis only'],
  [{ boundary: 'specimen', scheme: 'spectral' }, 'no free sides'],
  [{ slice: 'plane-stress' }, 'one voxel thick'],
  [{ preset: { direction: 'x' } }, 'No piece of solid reaches across the scan to carry the load xx'],
  [{ measured: 'absent.csv' }, 'absent.csv'],
])('%j is refused', async (study, message) => {
  const said = await runLoad(loadProject(bars, [metal, 'void'], study)).then(
    ({ status, warnings }) => status === 'failed' && warnings[0],
    (error) => error.message,
  );
  expect(said).toContain(message);
});
