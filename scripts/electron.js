// Electron's package holds no program until it is asked to fetch one.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './commands.js';

const folder = process.env.TOMOMECH_ELECTRON_PACKAGE ?? join(root, 'node_modules/electron');
const patience = 10 * 60_000;

/** @returns {string | undefined} */
function fetchedProgram() {
  const named = join(folder, 'path.txt');
  const program = existsSync(named) && join(folder, 'dist', readFileSync(named, 'utf8').trim());
  return program && existsSync(program) ? program : undefined;
}

/**
 * @param {string} output Of the installer.
 * @returns {string}
 */
function reasonIn(output) {
  const wanted = /\d+\.\d+/.exec(
    JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).engines?.node ?? '',
  )?.[0];
  if (wanted && process.versions.node.localeCompare(wanted, 'en', { numeric: true }) < 0)
    return `its installer needs Node ${wanted} or later, and this is ${process.versions.node}`;
  return /^\w*Error.*/m.exec(output)?.[0] ?? 'the download did not finish';
}

/**
 * Names the program in `TOMOMECH_ELECTRON`. A failure is only reported, since the workbench also runs in a browser.
 * @returns {void}
 */
export function fetchElectron() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasDisplay || process.env.TOMOMECH_ELECTRON || !existsSync(join(folder, 'install.js'))) return;
  if (!fetchedProgram()) {
    console.error('Fetching Electron, for the window');
    const { stderr } = spawnSync(process.execPath, [join(folder, 'install.js')], {
      encoding: 'utf8',
      timeout: patience,
    });
    if (!fetchedProgram())
      console.error(`Electron could not be fetched: ${reasonIn(stderr)}. The next start tries again.`);
  }
  const program = fetchedProgram();
  if (program) process.env.TOMOMECH_ELECTRON = program;
}
