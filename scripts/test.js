// `npm test` and `npm run validate`. Further words go to vitest.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fail, root } from './commands.js';
import { setUp } from './setup.js';

await setUp().catch(fail);
const words = process.argv.slice(2);
const env = { ...process.env, TOMOMECH_SUITE: words[0] === 'validation' ? words.shift() : 'quick' };
const vitest = join(root, 'node_modules/vitest/vitest.mjs');
process.exitCode =
  spawnSync(process.execPath, [vitest, 'run', ...words], { cwd: root, stdio: 'inherit', env }).status ?? 1;
