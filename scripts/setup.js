// Brings a checkout up to date: packages, engine and bundles. It uses nothing that it would have to install first.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { bundleApplication, bundleRenderer } from './bundles.js';
import { root, run } from './commands.js';
import { whenStale } from './stamps.js';
import { engineRequirements, ensureSystemPackages } from './system-packages.js';

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function lockedPackages(file) {
  return existsSync(join(root, file)) ? JSON.parse(readFileSync(join(root, file), 'utf8')).packages : {};
}

/** @returns {void} */
function installPackages() {
  const installed = lockedPackages('node_modules/.package-lock.json');
  const wanted = Object.entries(lockedPackages('package-lock.json')).filter(
    ([path, { optional }]) => path && !optional,
  );
  if (wanted.every(([path, { version }]) => path in installed && installed[path].version === version)) return;
  run('npm', ['ci', '--include=dev', '--no-audit', '--no-fund']);
}

/** @returns {void} */
function buildEngine() {
  ensureSystemPackages(engineRequirements);
  console.error('Building the engine');
  // The engine is tuned for the processor that builds it, and CMake's cache for the place of the checkout.
  rmSync(join(root, 'build/engine/CMakeCache.txt'), { force: true });
  const homebrew =
    process.platform === 'darwin' ? ['-DOpenMP_ROOT=/opt/homebrew/opt/libomp;/usr/local/opt/libomp'] : [];
  run('cmake', ['-S', 'native', '-B', 'build/engine', '--log-level=WARNING', ...homebrew]);
  run('cmake', ['--build', 'build/engine', '--parallel', String(Math.min(8, availableParallelism()))]);
}

/**
 * @param {{ renderer?: boolean }} [parts] The commands without a window do not need the renderer.
 * @returns {Promise<void>}
 */
export async function setUp({ renderer = true } = {}) {
  await whenStale({ stamp: 'node_modules/.tomomech-stamp', sources: ['package-lock.json'] }, installPackages);
  const machine = { stamp: 'build/engine/machine-stamp', sources: [], also: `${cpus().at(0)?.model} ${root}` };
  await whenStale(machine, () => rmSync(join(root, 'build/engine'), { recursive: true, force: true }));
  await whenStale({ stamp: 'build/engine/stamp', sources: ['native'] }, buildEngine);
  const tools = ['package-lock.json', 'scripts/bundles.js'];
  await whenStale({ stamp: 'dist/stamp', sources: ['app', ...tools] }, bundleApplication);
  if (renderer)
    await whenStale({ stamp: 'dist/renderer/stamp', sources: ['renderer', 'app/common', ...tools] }, bundleRenderer);
}
