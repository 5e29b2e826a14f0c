import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(directory: string): string {
  if (existsSync(join(directory, 'package.json'))) return directory;
  if (dirname(directory) === directory) throw new Error('The installation of Tomomech has lost its package.json.');
  return findRoot(dirname(directory));
}

/** The checkout or the packaged application. This module runs from the sources and from several bundles. */
export const root = findRoot(dirname(fileURLToPath(import.meta.url)));

export const version = (JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as { version: string }).version;

const engineFolder = process.env.TOMOMECH_ENGINE ?? join(root, 'build/engine');

/** What the engine loads to run as one of several ranks. It is built when it is first needed. */
export const mpiModulePath = join(engineFolder, 'mpi/tomomech-mpi.so');

/** A package has further engines for wider vector instructions. The plain one starts anywhere, and names the best. */
export function chooseEngine(folder: string): string {
  const named = (ending: string): string =>
    join(folder, `tomomech-engine${ending}${process.platform === 'win32' ? '.exe' : ''}`);
  if (!existsSync(named('-avx2'))) return named('');
  const asked = spawnSync(named(''), ['--processor'], { encoding: 'utf8', windowsHide: true });
  const best = named(`-${asked.status === 0 ? asked.stdout.trim() : ''}`);
  return existsSync(best) ? best : named('');
}

export const enginePath = chooseEngine(engineFolder);
