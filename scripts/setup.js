// Brings packages, engine and bundles up to date. It uses nothing that it would have to install first.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { bundleApplication, bundleRenderer } from './bundles.js';
import { buildQuietly, root, run } from './commands.js';
import { buildFolder, isCheckout, machine } from './places.js';
import { whenStale } from './stamps.js';
import { engineRequirements, ensureSystemPackages, mpiRequirement } from './system-packages.js';

const [protocolSources, protocolHeader] = ['app/engine/protocol', 'dist/protocol/protocol.h'];
const engineFolder = join(buildFolder, 'engine');
export const engineSources = ['native', protocolHeader];
/** One that the user names is theirs to build. */
const buildsEngine = (process.env.TOMOMECH_ENGINE ??= engineFolder) === engineFolder;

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
  // npm hands its own options down to the scripts that it runs.
  const words = ['ci', '--include=dev', '--no-audit', '--no-fund', '--global=false', '--dry-run=false'];
  run('npm', [...words, '--prefix', '.'], { TOMOMECH_SETTING_UP: '1' });
}

/**
 * @param {string} folder Relative to the checkout.
 * @param {string[]} options For CMake.
 * @returns {Promise<void>}
 */
export async function compileEngine(folder = engineFolder, options = []) {
  ensureSystemPackages(engineRequirements);
  rmSync(resolve(root, folder, 'CMakeCache.txt'), { force: true });
  const homebrew =
    process.platform === 'darwin' ? ['-DOpenMP_ROOT=/opt/homebrew/opt/libomp;/usr/local/opt/libomp'] : [];
  run('cmake', ['-S', 'native', '-B', folder, '--log-level=WARNING', ...homebrew, ...options]);
  await buildQuietly('Building the engine', [folder, '--parallel', String(Math.min(8, availableParallelism()))]);
}

/** @returns {void} */
function buildMpiModule() {
  ensureSystemPackages([mpiRequirement]);
  console.error("Building the engine's MPI module");
  const folder = join(engineFolder, 'mpi');
  rmSync(folder, { recursive: true, force: true });
  run('cmake', ['-S', 'native/parallel/mpi', '-B', folder, '--log-level=WARNING']);
  run('cmake', ['--build', folder]);
}

/** @returns {Promise<void>} */
export async function setUpMpi() {
  const transport = ['native/parallel/mpi', 'native/parallel/transport.h'];
  if (buildsEngine) await whenStale({ stamp: join(engineFolder, 'mpi/stamp'), sources: transport }, buildMpiModule);
}

/**
 * @param {boolean} mpi
 * @returns {Promise<void>}
 */
async function setUpEngine(mpi) {
  await whenStale({ stamp: join(engineFolder, 'machine-stamp'), sources: [], also: machine }, () =>
    rmSync(engineFolder, { recursive: true, force: true }),
  );
  await whenStale({ stamp: join(engineFolder, 'stamp'), sources: engineSources }, compileEngine);
  if (mpi) await setUpMpi();
}

/**
 * @param {boolean} renderer
 * @returns {Promise<void>}
 */
export async function setUpBundles(renderer) {
  if (!isCheckout) return;
  await whenStale({ stamp: 'node_modules/.tomomech-stamp', sources: ['package-lock.json'] }, installPackages);
  // The generator needs TypeScript, which may have been installed only now.
  await whenStale({ stamp: 'dist/protocol/stamp', sources: [protocolSources, 'scripts/protocol'] }, async () =>
    (await import('./protocol/generate.js')).generateProtocol(protocolSources, protocolHeader),
  );
  const tools = ['package-lock.json', 'scripts/bundles.js'];
  await whenStale({ stamp: 'dist/stamp', sources: ['app', ...tools] }, bundleApplication);
  if (!renderer) return;
  await whenStale({ stamp: 'dist/renderer/stamp', sources: ['renderer', 'app/common', ...tools] }, bundleRenderer);
  const manual = ['docs', 'README.md', 'scripts/manual.js', 'renderer/styles'];
  await whenStale({ stamp: 'dist/manual/stamp', sources: manual }, async () =>
    (await import('./manual.js')).buildManual(),
  );
}

/**
 * @param {{ renderer?: boolean, engine?: boolean, mpi?: boolean }} [parts] The commands without a window do not need
 *   the renderer, and only runs on several ranks need MPI.
 * @returns {Promise<void>}
 */
export async function setUp({ renderer = true, engine = true, mpi = false } = {}) {
  await setUpBundles(renderer);
  if (engine && buildsEngine) await setUpEngine(mpi);
}
