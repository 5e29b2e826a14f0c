// Whole commands on a real scan, from its file to results.json.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { berea, hasData, noData, program, scratch } from '../support/files.js';
import { median, round, withPeakMemory } from './measure.js';

export const sandstone = {
  scan: { path: berea },
  segment: { method: 'labels' },
  phases: [
    { label: 0, material: 'void' },
    { label: 255, material: { young: '95 GPa', poisson: 0.3 } },
  ],
};

/** Runs a recipe with one study, on an empty cache. `firstAnswer` is the time until a provisional result. */
export async function timeStudy(recipe, study, threads) {
  const folder = scratch();
  writeFileSync(join(folder, 'project.json'), JSON.stringify({ ...recipe, studies: [{ id: 'it', ...study }] }));
  const words = [program, 'run', join(folder, 'project.json'), '--out', folder, '--no-report', '--threads', threads];
  const started = performance.now();
  let firstAnswer;
  const { seconds, peak } = await withPeakMemory((watch) => {
    const child = spawn(process.execPath, words, { stdio: ['ignore', 'ignore', 'pipe'] });
    child.stderr.on('data', (text) => {
      if (text.includes('Provisional')) firstAnswer ??= (performance.now() - started) / 1000;
    });
    watch(child.pid);
    return once(child, 'exit');
  });
  return {
    seconds,
    peak,
    firstAnswer,
    result: JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).studies.it,
  };
}

export async function benchStudies({ threads }) {
  if (!hasData) return console.log(noData);
  const yardstick = median(
    (await new Engine({ threads }).run('yardstick', { size: [400, 400, 400], repeats: 3 })).seconds,
  );
  const rows = {};
  for (const [type, figure] of Object.entries({
    pores: ({ porosity }) => porosity.total,
    thickness: ({ mean }) => mean,
  })) {
    const { seconds, peak, result } = await timeStudy(sandstone, { type }, threads);
    rows[type] = {
      seconds: round(seconds),
      yardsticks: round(seconds / yardstick),
      MB: round(peak / 1e6),
      result: Number(figure(result).toPrecision(6)),
    };
  }
  console.log(`\nberea-400, import included. The yardstick took ${round(yardstick)} s.`);
  console.table(rows);
}
