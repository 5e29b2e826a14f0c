// What this machine has to show the workbench with.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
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

/**
 * Why Chromium would refuse to start its sandbox, if it would. It needs either a helper that runs as root, or namespaces for
 * plain users, which Ubuntu 24.04 denies to programs that it does not know. `settings` is the folder of the kernel's settings.
 */
export function sandboxObstacle(electron: string, settings = '/proc/sys/kernel'): string | undefined {
  const isSet = (name: string, value: string): boolean =>
    existsSync(join(settings, name)) && readFileSync(join(settings, name), 'utf8').trim() === value;
  if (!isSet('apparmor_restrict_unprivileged_userns', '1') && !isSet('unprivileged_userns_clone', '0'))
    return undefined;
  const path = join(dirname(electron), 'chrome-sandbox');
  const helper = statSync(path, { throwIfNoEntry: false });
  if (helper?.uid === 0 && helper.mode & 0o4000) return undefined;
  return `This system denies Electron its sandbox, so the window runs without one. To give it one, make root the owner of ${path}, and set its mode to 4755.`;
}
