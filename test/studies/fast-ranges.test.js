// What the fast models take from the image, and what they say outside their range.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { modelTitles } from '../../app/studies/shared/fast/suitability';
import { cell, gyroid, sphere } from '../support/cells.js';
import { run } from '../support/command.js';
import { attempt, fibreArray, meanField, randomSpheres } from '../support/fast-models.js';
import { expectWithin, mooneyRivlin, viscous } from '../support/laws.js';
import { aluminium, ceramic, loadProject } from '../support/loading.js';

const preset = { strain: 0.002, steps: 2 };
const rod = (first, second) => Math.hypot((first % 16) - 7.5, (second % 16) - 7.5) < 3;
/** Layers of fibres along x and along y in turn, which do not touch. */
const crossPly = cell([32, 32, 32], (x, y, z) => Number(rod(z < 16 ? x : y, z)));

test.each([
  ['particles', randomSpheres(32, 12, 0.15), [aluminium, ceramic], ['mori-tanaka', 'reduced-model']],
  ['fibres', fibreArray(20, 0.3), [aluminium, ceramic], ['mori-tanaka', 'coated-tfa', 'reduced-model']],
  ['a few pores', sphere(16, 0.2), [aluminium, 'void'], ['mori-tanaka', 'porous-cyclic', 'reduced-model']],
  ['two networks', gyroid(24), [aluminium, ceramic], ['reduced-model']],
  ['a filled rubber', sphere(16, 0.2), [mooneyRivlin, ceramic], ['second-order']],
])('for %s, the models that fit are suggested and the rest get a reason', async (_, labels, materials, fitting) => {
  const model = fitting.includes('second-order') ? 'second-order' : 'mori-tanaka';
  const { suitability, warnings } = await meanField(labels, materials, { model, preset });
  expect(suitability.filter(({ verdict }) => verdict === 'fits').map(({ model }) => model)).toEqual(fitting);
  expect(suitability.map(({ reasons }) => reasons.length > 0)).toEqual([true, true, true, true, true]);
  expect(warnings.length === 0).toBe(fitting.includes(model));
});

test.each([
  ['porous-cyclic', sphere(16, 0.4), 'void', /porosity of 26.\d % is above the model's limit of 10 %/],
  ['mori-tanaka', gyroid(24), ceramic, /no clear matrix/],
  ['mori-tanaka', crossPly, ceramic, /times as long as thick, but are not aligned/],
  ['coated-tfa', crossPly, ceramic, /fibres are not aligned/],
])('%s outside its range warns in the result and in the report', async (model, labels, other, warning) => {
  const { status, results, out } = await run(
    loadProject(labels, [aluminium, other], { type: 'mean-field', model, preset }),
    [],
  );
  expect([status, results.studies.it.warnings.join(' ')]).toEqual([0, expect.stringMatching(warning)]);
  expect(readFileSync(join(out, 'report.html'), 'utf8').replaceAll('&#39;', "'")).toMatch(
    new RegExp(`Outside the range of the model [^<]*${modelTitles[model]}[^<]*${warning.source}`),
  );
});

test('the report of many cycles cites the model, states its error, and lists only some of the loops', async () => {
  const study = { type: 'mean-field', model: 'porous-cyclic', check: true, checkedSteps: 1 };
  const cycles = { test: 'cycles', strain: 0.01, cycles: 25 };
  const { results, out } = await run(
    loadProject(sphere(8, 0.2), [aluminium, 'void'], { ...study, preset: cycles }),
    [],
  );
  const text = readFileSync(join(out, 'report.html'), 'utf8').replace(/<[^>]*>/g, ' ');
  const loops = [...text.matchAll(/ (\d+) +2\s% /g)].map(([, loop]) => Number(loop));
  expect([results.studies.it.hysteresis.length, loops]).toEqual([25, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 25]]);
  expect(text).toMatch(/Over 10 steps, its stress differed from a full-field solution.*Cheng L, Danas K/s);
});

test('tilted fibres give their axis, on voxels that are no cubes', async () => {
  const labels = cell([48, 48, 24], (x, y, z) => Number(rod(x + 48 - z, y)));
  const { inclusions, warnings } = await meanField(labels, [aluminium, ceramic], { preset }, { voxelSize: [1, 1, 2] });
  expectWithin(inclusions[0].shape.axes[2], [1 / Math.sqrt(5), 0, 2 / Math.sqrt(5)], 0, 0.03);
  expect([inclusions[0].shape.radii[2] > 100, warnings]).toEqual([true, []]);
});

test('the matrix is the solid that hangs together, unless another is named', async () => {
  const [labels, materials] = [fibreArray(30, 0.6), [aluminium, ceramic]];
  expect((await meanField(labels, materials, { preset })).matrix).toBe('phase 0');
  expect((await meanField(labels, materials, { preset, matrix: 'phase 1' })).warnings[0]).toMatch(/no clear matrix/);
});

test.each([
  [{ matrix: 'phase 2' }, [aluminium, ceramic], /no phase "phase 2"/],
  [{ matrix: 'phase 1' }, [aluminium, 'void'], /is empty space/],
  [{}, [mooneyRivlin, ceramic], /is a rubber.*What fits this scan: Reinforced rubber \(second-order\)/],
  [{ model: 'second-order' }, [aluminium, ceramic], /needs a rubber matrix/],
  [{ model: 'second-order', compressibility: 'incompressible' }, [mooneyRivlin, 'void'], /Pores do not keep/],
  [{ model: 'porous-cyclic' }, [viscous, 'void'], /without a rate effect/],
  [{ model: 'coated-tfa' }, [aluminium, aluminium], /needs elastic fibres/],
  [{ model: 'coated-tfa', path: [{ temperature: 400 }] }, [aluminium, ceramic], /holds at one temperature/],
  [{ type: 'reduced-model' }, [mooneyRivlin, ceramic], /is a rubber/],
  [{ type: 'reduced-model', cuts: { x: [8] } }, [aluminium, ceramic], /x = 8 lies outside/],
  [{ type: 'reduced-model', method: 'uniform', subsets: 3 }, [aluminium, ceramic], /one subset in each phase/],
])('%j is refused with its cause', async (study, materials, cause) => {
  const refusal = await attempt(sphere(8, 0.25), materials, study).then(
    ({ status, warnings }) => status === 'failed' && warnings[0],
    (error) => error.message,
  );
  expect(refusal).toMatch(cause);
});
