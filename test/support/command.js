import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { program } from './files.js';

export function tomomech(words, { env = {}, cwd } = {}) {
  return new Promise((resolve) => {
    execFile(process.execPath, [program, ...words], { env: { ...process.env, ...env }, cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}

/** Runs a project into the folder `out` beside it. */
export async function run(project, words = ['--no-report'], options = {}) {
  const out = join(dirname(project), 'out');
  const ended = await tomomech(['run', project, '--out', out, ...words], options);
  const file = join(out, 'results.json');
  return { ...ended, out, results: existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined };
}
