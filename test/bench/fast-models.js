// The fast models: a hundred cycles of a porous metal, and the reduced model beside the full field on real cast iron.
import { readFileSync, writeFileSync } from 'node:fs';
import { sphere } from '../support/cells.js';
import { castIron, chengMetal, ironAndGraphite, mercierMaterials, plasticCycle } from '../support/fast-models.js';
import { hasData, noData } from '../support/files.js';
import { loadProject, runLoad } from '../support/loading.js';
import { median, round, timed } from './measure.js';

/** Runs a project again with other inputs, on the steps that it has stored. The time is that of the whole run. */
async function rerun(project, inputs, threads) {
  const recipe = JSON.parse(readFileSync(project, 'utf8'));
  Object.assign(recipe.studies[0], inputs);
  writeFileSync(project, JSON.stringify(recipe));
  const run = await timed(() => runLoad(project, { threads }));
  if (run.result.status !== 'ok') throw new Error(run.result.warnings.join(' '));
  return run;
}

/** Start temperatures that change no result, but keep a stored one from being used. */
const repeats = [290, 291, 292];

async function medianRun(project, inputs, threads) {
  const runs = [];
  for (const temperature of repeats) runs.push(await rerun(project, { ...inputs, temperature }, threads));
  return { result: runs[0].result, seconds: median(runs.map(({ seconds }) => seconds)) };
}

async function benchCycles(threads) {
  const rows = {};
  for (const [model, labels, materials, strain] of [
    ['porous-cyclic', sphere(32, 0.229), [chengMetal({ exponent: 10, kinematic: 10 }), 'void'], 0.05],
    ['mori-tanaka', sphere(32, 0.39), mercierMaterials(), 0.01],
  ]) {
    const project = loadProject(labels, materials, { type: 'mean-field', model });
    await rerun(project, {}, threads);
    const { result, seconds } = await medianRun(project, { preset: { test: 'cycles', strain, cycles: 100 } }, threads);
    rows[model] = { steps: result.steps.length, 'whole run, s': round(seconds) };
  }
  console.log('\nA hundred cycles');
  console.table(rows);
}

async function benchCastIron(threads) {
  const project = loadProject(castIron(), ironAndGraphite, { type: 'reduced-model', savedSteps: 0 });
  const { training } = (await rerun(project, {}, threads)).result;
  const { seconds } = await medianRun(project, { preset: plasticCycle }, threads);
  const { check } = (await rerun(project, { check: true }, threads)).result;
  const withFields = await rerun(project, { check: false, savedSteps: 1, temperature: 300 }, threads);
  const row = (time) => ({ s: round(time), 'full field over this': round(check.seconds / time) });
  console.log(`\nOne plastic cycle of cast-iron-100. The reduced model is within ${round(100 * check.error)} %.`);
  console.table({
    'full field': row(check.seconds),
    training: row(training.seconds),
    'reduced model, whole run': row(seconds),
    'the same, with the last fields': row(withFields.seconds),
  });
}

export async function benchFastModels({ threads }) {
  await benchCycles(threads);
  if (hasData) await benchCastIron(threads);
  else console.log(noData);
}
