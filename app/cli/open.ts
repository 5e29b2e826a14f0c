// The commands that show the workbench: in Electron where there is one, and else in a browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { InputError } from '../common/errors';
import { suggest } from '../common/input-problems';
import { terminalCommands } from '../common/terminal-commands';
import { examplePath } from '../project/examples';
import { loadProject } from '../project/project-file';
import { electronAdvice, findElectron, hasDisplay, sandboxObstacle } from '../system/display';
import { root } from '../system/installation';
import { interruptible } from './interrupt';
import { runCommand } from './run';

type Target = { path?: string; example?: string };

function openBrowser(address: string): void {
  const usual = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  const child = spawn(process.env.BROWSER ?? usual, [address], { stdio: 'ignore', detached: true });
  child.on('error', () => console.error('No browser could be started. Open the address above in one.')).unref();
}

function serveUntilStopped(
  { path, example }: Target,
  port: number,
  onReady?: (address: string) => void,
): Promise<number> {
  return interruptible(async (signal) => {
    // Loaded only here, so that the other commands start sooner.
    const [{ serve }, { Workbench }] = await Promise.all([import('../api/server'), import('../api/workbench')]);
    const workbench = new Workbench();
    const server = await serve(workbench, port);
    try {
      if (example !== undefined) await workbench.openExample(example);
      else if (path !== undefined) await workbench.open(resolve(path));
      console.log(server.address);
      console.error('The workbench is at the address above. Ctrl+C stops it.');
      onReady?.(server.address);
      if (!signal.aborted) await once(signal, 'abort');
      return 0;
    } finally {
      server.close();
      await workbench.close();
    }
  });
}

async function show(target: Target): Promise<number> {
  const electron = findElectron();
  if (electron) {
    // Chromium refuses to start its sandbox as root.
    const isRoot = process.getuid?.() === 0;
    const obstacle = isRoot ? undefined : sandboxObstacle(electron);
    if (obstacle) console.error(obstacle);
    const flags = isRoot || obstacle ? ['--no-sandbox'] : [];
    const opened = target.example ? [`--example=${target.example}`] : target.path ? [resolve(target.path)] : [];
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
    const [status] = (await once(spawn(electron, [root, ...flags, ...opened], { stdio: 'inherit', env }), 'exit').catch(
      () => [1],
    )) as [number | null];
    if (status === 0) return 0;
    console.error('Electron did not run, so the workbench opens in a browser.');
  } else {
    console.error(`Electron is not installed (${electronAdvice}), so the workbench opens in a browser.`);
  }
  return serveUntilStopped(target, 0, openBrowser);
}

export function serveCommand(path: string | undefined, port: number): Promise<number> {
  return serveUntilStopped({ path }, port);
}

export async function openCommand(path: string | undefined): Promise<number> {
  if (path !== undefined && !existsSync(path)) {
    throw new InputError('file', `"${path}" does not exist, and is no command. ${suggest(path, terminalCommands)}`);
  }
  if (hasDisplay()) return show({ path });
  throw new InputError(
    'no-display',
    'There is no display for the window. Use "tomomech run" or "tomomech analyze", or "tomomech serve" with a browser.',
  );
}

export async function exampleCommand(example: string): Promise<number> {
  const path = examplePath(example);
  if (hasDisplay()) return show({ example });
  console.error('There is no display, so the example runs here.');
  return runCommand(await loadProject(path), { out: join('out', example), report: true });
}
