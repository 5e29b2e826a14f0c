// clang-tidy, a folder at a time. Most of its time goes to the libraries' headers, which it then reads once for each
// folder and not for each file. So the private names of a folder's files must differ.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { root, SetupError } from './commands.js';

/** @typedef {{ directory: string, command: string, file: string }} Compilation */

const place = join(root, 'build/tidy');

/**
 * @param {Compilation[]} parts Of one folder.
 * @returns {Compilation}
 */
function unify(parts) {
  const [{ directory, command, file: first }] = parts;
  // The analyser follows included sources only from a file of this name.
  const file = join(place, `UnifiedSource-${basename(dirname(first))}.cpp`);
  writeFileSync(
    file,
    parts.map((part) => `#include "${part.file}"  // NOLINT(bugprone-suspicious-include)\n`).join(''),
  );
  return { directory, command: command.replace(first, file), file };
}

/**
 * @param {string[]} builds CMake's folders, relative to the checkout.
 * @param {string[]} only The names of the folders to check. None stands for all.
 * @returns {Promise<void>}
 */
export async function tidy(builds, only) {
  /** @type {Compilation[]} */
  const all = builds.flatMap((build) => JSON.parse(readFileSync(join(root, build, 'compile_commands.json'), 'utf8')));
  mkdirSync(place, { recursive: true });
  const waiting = [...new Set(all.map(({ file }) => dirname(file)))]
    .filter((folder) => only.length === 0 || only.includes(basename(folder)))
    .map((folder) => all.filter(({ file }) => dirname(file) === folder))
    .sort((left, right) => left.length - right.length)
    .map(unify);
  writeFileSync(join(place, 'compile_commands.json'), JSON.stringify(waiting));
  /** @type {string[]} */
  const failed = [];
  const work = async () => {
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const { file } = next;
      await promisify(execFile)('clang-tidy', ['--quiet', '-p', place, file], { maxBuffer: 2 ** 26 }).catch((error) => {
        console.error(error.stdout || error.message);
        failed.push(basename(file));
      });
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (failed.length > 0) throw new SetupError(`clang-tidy has findings in ${failed.join(', ')}. See above.`);
}
