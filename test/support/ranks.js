// The same study on one rank and on several.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { mpiRequirement } from '../../scripts/system-packages.js';
import { cell } from './cells.js';
import { root } from './files.js';
import { loadProject, runLoad } from './loading.js';

export const hasMpi = mpiRequirement.isPresent();
export const noMpi = 'Open MPI is not installed.';

export function buildMpiModule() {
  execFileSync(process.execPath, ['scripts/build.js', '--mpi'], { cwd: root });
}

export function ranksOf(count, more = {}) {
  return { threads: 1, ranks: { count, nodes: 1 }, ...more };
}

/** Label 1 and a pore, label 2, in label 0. They lie askew, so that no two planes are alike and no crack has a twin. */
export function askew(size) {
  return cell(size, (...place) => {
    const [x, y, z] = place.map((index, axis) => (index + 0.5) / size[axis]);
    if (Math.hypot(x - 0.3, 0.8 * (y - 0.35), z - 0.42 - 0.3 * (x - 0.3)) < 0.24) return 2;
    return Number(Math.hypot(x - 0.72, y - 0.7, 0.6 * (z - 0.8 + 0.4 * y - 0.2)) < 0.27);
  });
}

/** The study's result, with its `field`s, from a project of its own. It is a load study unless it names a type. */
export async function solveOn(count, labels, materials, study, { threads = 1, ...recipe } = {}) {
  const result = await runLoad(loadProject(labels, materials, study, recipe), ranksOf(count, { threads }));
  if (result.status !== 'ok') throw new Error(`${result.status}: ${result.warnings.join(' ')}`);
  return result;
}

/** The largest difference of two lists, over the largest expected value. They must be empty in the same places. */
export function gap(actual, expected) {
  const [found, wanted] = [actual, expected].map((values) => Array.from(values).flat());
  if (found.length !== wanted.length) return Infinity;
  let [difference, largest] = [0, 0];
  wanted.forEach((value, at) => {
    if (Number.isNaN(value) && Number.isNaN(found[at])) return;
    difference = Math.max(difference, Math.abs(found[at] - value));
    largest = Math.max(largest, Math.abs(value));
  });
  return difference / largest;
}

export function childrenOf(processId) {
  try {
    return readdirSync(`/proc/${processId}/task`).flatMap((task) =>
      readFileSync(`/proc/${processId}/task/${task}/children`, 'utf8').split(' ').filter(Boolean).map(Number),
    );
  } catch {
    // It has just ended.
    return [];
  }
}
