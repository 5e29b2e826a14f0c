// What this machine has to show the workbench with.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './installation';

export const electronAdvice = '"npm install electron", then "npx install-electron", fetches it';

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY) || Boolean(process.env.WAYLAND_DISPLAY);
}

/** The electron package would fetch a missing binary if it were imported, so only its files are looked at. */
export function findElectron(): string | undefined {
  if (process.env.TOMOMECH_ELECTRON) return process.env.TOMOMECH_ELECTRON;
  if (process.versions.electron) return process.execPath;
  return (createRequire(join(root, 'package.json')).resolve.paths('electron') ?? [])
    .map((modules) => join(modules, 'electron'))
    .filter((folder) => existsSync(join(folder, 'path.txt')))
    .map((folder) => join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim()))
    .find(existsSync);
}
