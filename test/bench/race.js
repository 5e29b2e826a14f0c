// The full stiffness to 0.01 %, as whole commands: ours with its defaults, and FANS as loosely as it can afford.
import { join } from 'node:path';
import { gyroid, sphere, writeNrrd } from '../support/cells.js';
import { hasData, noData, scratch } from '../support/files.js';
import { mismatch } from '../support/solve.js';
import { runFans } from './fans.js';
import { describeIterations, round } from './measure.js';
import { segmentedCement } from './solver.js';
import { timeStudy } from './studies.js';

/** Of the largest term. */
const accuracy = 1e-4;
const tolerances = [1e-1, 5e-2, 2e-2, 1e-2, 5e-3, 2e-3, 1e-3, 5e-4, 2e-4, 1e-4];

async function loosestFans(fans, labels, materials, exact, threads) {
  const solve = (loads, tolerance) => runFans(fans, labels, materials, { loads, tolerance, threads });
  for (const tolerance of tolerances) {
    // One load is enough to rule most tolerances out.
    if (Math.abs((await solve(1, tolerance)).c11 / exact[0][0] - 1) > accuracy) continue;
    const solved = await solve(6, tolerance);
    if (mismatch(solved.stiffness, exact) <= accuracy) return { ...solved, tolerance };
  }
  throw new Error('FANS did not reach the accuracy.');
}

export async function benchRace({ fans, threads }) {
  const unit = { young: 1, poisson: 0.3 };
  const cases = {
    'sphere 128³': [() => sphere(128, 0.3), [unit, { young: 10, poisson: 0.2 }]],
    'gyroid 128³': [() => gyroid(128), ['void', unit]],
    ...(hasData && { 'cement-128': [segmentedCement, ['void', { young: 20000, poisson: 0.2 }]] }),
  };
  const rows = {};
  for (const [name, [make, materials]] of Object.entries(cases)) {
    const labels = await make();
    const recipe = {
      scan: { path: writeNrrd(join(scratch(), 'labels.nrrd'), labels, 1) },
      segment: { method: 'labels' },
      phases: materials.map((material, label) => ({ label, material })),
    };
    const solve = (inputs) => timeStudy(recipe, { type: 'stiffness', errorBudget: false, ...inputs }, threads);
    // The error of the result is the square of this.
    const exact = (await solve({ tolerance: 2e-4 })).result.stiffness;
    const runs = [await solve(), await solve(), await solve()].sort((left, right) => left.seconds - right.seconds);
    const { seconds, result } = runs[1];
    const theirs = fans && (await loosestFans(fans, labels, materials, exact, threads));
    rows[name] = {
      seconds: round(seconds),
      iterations: describeIterations(result),
      error: round(mismatch(result.stiffness, exact)),
      ...(theirs && {
        'FANS, s': round(theirs.seconds),
        'its tolerance': theirs.tolerance,
        'its iterations': theirs.iterations,
        'its error': round(mismatch(theirs.stiffness, exact)),
        'times sooner': round(theirs.seconds / seconds),
      }),
    };
  }
  console.log('\nThe full stiffness to 0.01 %: whole commands on an empty cache, without report and error budget');
  console.table(rows);
  if (!hasData) console.log(noData);
  if (!fans) console.log('FANS was not measured. Give its executable with: npm run bench -- --fans PATH');
}
