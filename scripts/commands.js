import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** A failure of the set-up whose message says what to do. */
export class SetupError extends Error {}

/**
 * Output goes to standard error, since a command that builds on first use must keep standard output for its results.
 * @param {string} program
 * @param {string[]} words
 * @param {Record<string, string>} [environment]
 * @returns {void}
 */
export function run(program, words, environment = {}) {
  const shell = process.platform === 'win32' && program === 'npm';
  const env = { ...process.env, ...environment };
  const { status, error } = spawnSync(program, words, { cwd: root, stdio: ['ignore', 2, 2], env, shell });
  if (status !== 0) throw new SetupError(`"${program} ${words.join(' ')}" failed. ${error?.message ?? 'See above.'}`);
}

/**
 * Shows a build as one line, with its progress on a terminal. The compiler's messages are still shown.
 * @param {string} task
 * @param {string[]} words For `cmake --build`.
 * @returns {Promise<void>}
 */
export async function buildQuietly(task, words) {
  const { stderr } = process;
  const child = spawn('cmake', ['--build', ...words], { cwd: root, stdio: ['ignore', 'pipe', 2] });
  let output = '';
  stderr.write(stderr.isTTY ? task : `${task}\n`);
  child.stdout?.on('data', (/** @type {Buffer} */ text) => {
    output += text.toString();
    // Make counts per cent, and Ninja steps.
    const [, done, all = 100] = [...output.matchAll(/^\[ *(\d+)(?:%|\/(\d+))\]/gm)].at(-1) ?? [];
    if (stderr.isTTY && done) stderr.write(`\r${task}: ${Math.floor((100 * Number(done)) / Number(all))} %`);
  });
  const [status] = await once(child, 'close');
  if (stderr.isTTY) stderr.write('\n');
  if (status !== 0) throw new SetupError(`${output.slice(-4000)}\n${task} failed. See above.`);
}

/**
 * @param {string} program
 * @param {string[]} [words]
 * @param {string} [input]
 * @returns {boolean}
 */
export function succeeds(program, words = ['--version'], input = '') {
  return spawnSync(program, words, { input, stdio: ['pipe', 'ignore', 'ignore'] }).status === 0;
}

/**
 * Ends the process with the message alone where the set-up has explained itself.
 * @param {unknown} error
 * @returns {never}
 */
export function fail(error) {
  console.error(error instanceof SetupError ? error.message : error);
  process.exit(1);
}
