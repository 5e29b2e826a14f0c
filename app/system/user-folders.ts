import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

/** `TOMOMECH_HOME` gathers all of these in one place. */
export function userFolder(purpose: 'settings' | 'cache' | 'projects'): string {
  const { TOMOMECH_HOME, APPDATA, LOCALAPPDATA, XDG_CONFIG_HOME, XDG_CACHE_HOME } = process.env;
  if (TOMOMECH_HOME) return join(TOMOMECH_HOME, purpose);
  const home = homedir();
  if (purpose === 'projects') return join(home, existsSync(join(home, 'Documents')) ? 'Documents' : '', 'Tomomech');
  const mac = process.platform === 'darwin';
  const settings = APPDATA ?? XDG_CONFIG_HOME ?? join(home, mac ? 'Library/Application Support' : '.config');
  const cache = LOCALAPPDATA ?? XDG_CACHE_HOME ?? join(home, mac ? 'Library/Caches' : '.cache');
  return join(purpose === 'settings' ? settings : cache, 'tomomech');
}
