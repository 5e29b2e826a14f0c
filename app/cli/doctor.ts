// What is installed and what is missing. It builds and installs nothing.
import { constants, existsSync } from 'node:fs';
import { access, statfs } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import type { Requirement } from '../../scripts/system-packages.js';
import { messageOf } from '../common/errors';
import { formatBytes, plural } from '../common/format';
import { Engine } from '../engine/engine';
import { loadSystemPackages } from '../system/build-scripts';
import { electronAdvice, findElectron, hasDisplay } from '../system/display';
import { explainFileError } from '../system/files';
import { enginePath, root, version } from '../system/installation';
import { memoryBudget } from '../system/memory';
import { userFolder } from '../system/user-folders';
import { alignColumns, printable } from './terminal';

/** Only what is `missing` stops the main job. What is `absent` is optional, or comes by itself. */
type Finding = [name: string, state: 'ok' | 'absent' | 'missing', detail: string];

async function engineFinding(canBuild: boolean): Promise<Finding> {
  if (!existsSync(enginePath))
    return canBuild
      ? ['Engine', 'absent', 'The first run builds it, which takes a few minutes.']
      : ['Engine', 'missing', `${enginePath} does not exist.`];
  return new Engine().run('yardstick', { size: [8, 8, 8], repeats: 1 }).then(
    (): Finding => ['Engine', 'ok', enginePath],
    (error: unknown): Finding => ['Engine', 'missing', messageOf(error)],
  );
}

async function buildFindings(): Promise<Finding[]> {
  const packages = await loadSystemPackages();
  if (!packages) return [await engineFinding(false)];
  const finding = (name: string, need: Requirement, lack: Finding[1]): Finding => {
    if (need.isPresent()) return [name, 'ok', ''];
    return [name, lack, packages.adviceFor([need], packages.ownManager()).replace(/\s+/g, ' ')];
  };
  const lack = existsSync(enginePath) ? 'absent' : 'missing';
  const tools = packages.engineRequirements.map((need) => finding(need.name.replace(/^a /, ''), need, lack));
  const engine = await engineFinding(tools.every(([, state]) => state === 'ok'));
  return [engine, ...tools, finding('Open MPI', packages.mpiRequirement, 'absent')];
}

async function folderFinding(name: string, folder: string): Promise<Finding> {
  let nearest = folder;
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  try {
    await access(nearest, constants.W_OK);
    const { bavail, bsize } = await statfs(nearest);
    return [name, 'ok', `${folder}, with ${formatBytes(bavail * bsize)} free`];
  } catch (error) {
    return [name, 'missing', `${messageOf(explainFileError(error))} TOMOMECH_HOME names one.`];
  }
}

function windowFindings(): Finding[] {
  const electron = findElectron();
  return [
    hasDisplay() ? ['Display', 'ok', ''] : ['Display', 'absent', 'Commands and "tomomech serve" need none.'],
    electron && existsSync(electron)
      ? ['Electron', 'ok', electron]
      : ['Electron', 'absent', `The workbench opens in a browser. ${electronAdvice}.`],
  ];
}

/** Returns the exit status. */
export async function doctorCommand(): Promise<number> {
  const findings: Finding[] = [
    ['Tomomech', 'ok', `${version} in ${root}, on Node ${process.versions.node}`],
    ['Machine', 'ok', `${plural(availableParallelism(), 'core')}, and ${formatBytes(memoryBudget())} for a solve`],
    ...(await buildFindings()),
    ...windowFindings(),
    await folderFinding('Projects', userFolder('projects')),
    await folderFinding('Settings', userFolder('settings')),
    await folderFinding('Cache', userFolder('cache')),
  ];
  const missing = findings.filter(([, state]) => state === 'missing').map(([name]) => name);
  const verdict = missing.length > 0 ? `Tomomech cannot run without: ${missing.join(', ')}.` : 'Tomomech can run here.';
  console.log(printable([...alignColumns(findings), '', verdict].join('\n')));
  return missing.length > 0 ? 1 : 0;
}
