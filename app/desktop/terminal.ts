// The desktop application is the command line too, so that it needs no Node beside it.
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { terminalCommands } from '../common/terminal-commands';
import { root } from '../system/installation';

/** Ends the process if the arguments are a command. It blocks, since Electron would next ask for a display. */
export function passOnCommand(): void {
  const words = process.argv.slice(1).filter((word) => word !== '--no-sandbox');
  if (words.length > 0 && resolve(words[0]) === root) return;
  if (![...terminalCommands, '--help', '-h', '--version', '-V'].includes(words[0])) return;
  const { status } = spawnSync(process.execPath, [join(root, 'dist/cli.js'), ...words], {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
  });
  process.exit(status ?? 1);
}
