// Where this copy of Tomomech builds its engine.
import { createHash } from 'node:crypto';
import { accessSync, constants, existsSync, readFileSync } from 'node:fs';
import { cpus, homedir } from 'node:os';
import { join } from 'node:path';
import { root } from './commands.js';

/** An installed package has its bundles, and none of their sources. */
export const isCheckout = existsSync(join(root, 'renderer'));

/** The engine is tuned for the processor that builds it, and CMake's cache for the place of the sources. */
export const machine = `${cpus().at(0)?.model} ${root}`;

/** @returns {boolean} */
function canUseOwnFolder() {
  try {
    accessSync(root, constants.W_OK);
    return true;
  } catch {
    const stamp = join(root, 'build/engine/machine-stamp');
    return existsSync(stamp) && readFileSync(stamp, 'utf8') === createHash('sha256').update(machine).digest('hex');
  }
}

/** @returns {string} */
function folderOfUser() {
  const cache = process.env.LOCALAPPDATA ?? process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache');
  return join(cache, 'tomomech', `build-${createHash('sha256').update(machine).digest('hex').slice(0, 16)}`);
}

/** A package that an administrator has installed is closed to its users. */
export const buildFolder = canUseOwnFolder() ? join(root, 'build') : folderOfUser();
