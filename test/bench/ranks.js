// The memory of a rank and the time of a solve, on one rank and on two.
import { readFileSync } from 'node:fs';
import { sphere } from '../support/cells.js';
import { aluminium, ceramic, loadProject, runLoad } from '../support/loading.js';
import { askew, buildMpiModule, childrenOf, hasMpi, noMpi } from '../support/ranks.js';
import { round } from './measure.js';

/** Anonymous memory, and what MPI shares between the ranks. Files on a disk are not part of it. */
function workingMemory(processId) {
  try {
    const status = readFileSync(`/proc/${processId}/status`, 'utf8');
    return [...status.matchAll(/Rss(?:Anon|Shmem):\s+(\d+)/g)].reduce((total, [, size]) => total + 1024 * size, 0);
  } catch {
    // It has just ended.
    return 0;
  }
}

/** The peak is that of the largest process, in any job of the study. */
async function measure([labels, materials, study, recipe], count, threads) {
  let [started, peak] = [undefined, 0];
  const watch = setInterval(() => (peak = Math.max(peak, ...[started, ...childrenOf(started)].map(workingMemory))), 20);
  const options = { threads, ranks: { count, nodes: 1 }, onStart: (id) => (started = id) };
  const result = await runLoad(loadProject(labels, materials, study, recipe), options).finally(() =>
    clearInterval(watch),
  );
  if (result.status !== 'ok') throw new Error(result.warnings.join(' '));
  return { peak, seconds: result.seconds };
}

export async function benchRanks({ threads }) {
  if (!hasMpi) return console.log(`\n${noMpi} Ranks were not measured.`);
  buildMpiModule();
  const bare = { type: 'stiffness', errorBudget: false, coarseStart: false };
  const porous = [aluminium, ceramic, 'void'];
  const glass = { young: 70_000, poisson: 0.2, crackEnergy: 0.01 };
  const pull = (zz, steps) => ({ path: [{ strain: { zz }, steps }], savedSteps: 2 });
  const problems = {
    // One rank would solve only a third of the loads of a symmetric cell.
    'stiffness, 160³ voxels': () => [askew([160, 160, 160]), porous, bare],
    'stiffness, 128³ boxels': () => [
      askew([256, 256, 256]),
      [aluminium, ceramic, ceramic],
      bare,
      { grid: { boxel: 2 } },
    ],
    'load, 96³ sphere': () => [sphere(96, 0.3), [aluminium, ceramic], pull(0.004, 2)],
    'fracture, 96³ pore': () => [
      sphere(96, 0.3),
      [glass, 'void'],
      { type: 'fracture', ...pull(1e-5, 2) },
      { voxelSize: 0.01 },
    ],
  };
  const rows = {};
  for (const [name, make] of Object.entries(problems)) {
    const problem = make();
    const [one, two] = [await measure(problem, 1, threads), await measure(problem, 2, Math.ceil(threads / 2))];
    rows[name] = {
      'one rank, MB': round(one.peak / 1e6),
      'larger of two, MB': round(two.peak / 1e6),
      'share (target 0.65)': round(two.peak / one.peak),
      'one rank, s': round(one.seconds),
      'two, s': round(two.seconds),
    };
  }
  console.log('\nTwo ranks beside one, on the same cores');
  console.table(rows);
}
