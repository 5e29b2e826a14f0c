// The processor time of a clean build of the engine, beside that of the first release.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root, scratch } from '../support/files.js';
import { round } from './measure.js';

const release = '5ac9577';

/** In seconds, summed over all processes. */
function buildTime(sources, threads) {
  const script = 'cmake -S "$1" -B "$2" >&2 && cmake --build "$2" --parallel "$3" >&2 && times';
  const words = ['-c', script, 'sh', sources, scratch(), String(threads)];
  const ofChildren = execFileSync('sh', words, { encoding: 'utf8', stdio: 'pipe' }).trim().split('\n').at(-1);
  return [...ofChildren.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, minutes, seconds]) => sum + 60 * minutes + Number(seconds),
    0,
  );
}

export function benchBuild({ threads }) {
  const seconds = buildTime(join(root, 'native'), threads);
  console.log(`\nA clean build of the engine takes ${round(seconds)} s of processor time.`);
  if (spawnSync('git', ['-C', root, 'cat-file', '-e', release]).status !== 0)
    return console.log(`The release ${release} was not measured, since this checkout lacks its commit.`);
  const folder = scratch();
  const archive = execFileSync('git', ['-C', root, 'archive', release, 'native'], { maxBuffer: 2 ** 28 });
  execFileSync('tar', ['-x', '-C', folder], { input: archive });
  const before = buildTime(join(folder, 'native'), threads);
  console.log(`That is ${round((100 * seconds) / before)} % of the ${round(before)} s of the release ${release}.`);
}
