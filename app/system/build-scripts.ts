// The scripts that build the engine. The desktop application carries its engine, and has none of them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { adviceFor, engineRequirements, mpiRequirement, ownManager } from '../../scripts/system-packages.js';
import { root } from './installation';

interface SystemPackages {
  adviceFor: typeof adviceFor;
  ownManager: typeof ownManager;
  engineRequirements: typeof engineRequirements;
  mpiRequirement: typeof mpiRequirement;
}

/** What a build needs, and how to install it. Nothing in the desktop application. */
export async function loadSystemPackages(): Promise<SystemPackages | undefined> {
  const script = join(root, 'scripts/system-packages.js');
  return existsSync(script) ? ((await import(pathToFileURL(script).href)) as SystemPackages) : undefined;
}
