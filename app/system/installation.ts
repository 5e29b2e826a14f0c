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

export const enginePath = join(root, 'build/engine', `tomomech-engine${process.platform === 'win32' ? '.exe' : ''}`);
