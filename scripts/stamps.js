// Runs a build step only when its sources have changed, and in one process at a time.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { root } from './commands.js';
import { buildFolder } from './places.js';

/**
 * @param {string} path Relative to the checkout.
 * @returns {string[]}
 */
export function filesUnder(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path), { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.'))
    .flatMap((entry) => (entry.isFile() ? [`${path}/${entry.name}`] : filesUnder(`${path}/${entry.name}`)));
}

/**
 * @param {string} path
 * @returns {string}
 */
function readOrNothing(path) {
  return existsSync(path) ? readFileSync(path, 'utf8') : '';
}

/**
 * @param {string} lock
 * @returns {boolean}
 */
function tryLock(lock) {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
  }
  try {
    const owner = Number(readOrNothing(lock));
    if (owner === process.pid) return true;
    process.kill(owner, 0);
  } catch {
    // Its owner was interrupted.
    rmSync(lock, { force: true });
  }
  return false;
}

/**
 * @param {{ stamp: string, sources: string[], also?: string }} step The stamp lies among the step's outputs.
 * @param {() => void | Promise<void>} make
 * @returns {Promise<void>}
 */
export async function whenStale({ stamp, sources, also = '' }, make) {
  const hash = createHash('sha256').update(also);
  for (const file of sources.flatMap(filesUnder)) hash.update(file).update(readFileSync(join(root, file)));
  const [path, wanted, lock] = [resolve(root, stamp), hash.digest('hex'), join(buildFolder, 'lock')];
  if (readOrNothing(path) === wanted) return;
  mkdirSync(dirname(lock), { recursive: true });
  while (!tryLock(lock)) await setTimeout(250);
  try {
    if (readOrNothing(path) === wanted) return;
    await make();
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, wanted);
  } finally {
    rmSync(lock, { force: true });
  }
}
