// `npm run sanitize`: the tests of the engine and of its crack models under AddressSanitizer and
// UndefinedBehaviorSanitizer. Further words choose other tests.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root, run, SetupError } from './commands.js';
import { compileEngine, engineSources, setUpBundles } from './setup.js';
import { whenStale } from './stamps.js';

const folder = join(root, 'build/sanitized');
const findings = join(folder, 'findings');
const usual = ['test/native', 'studies/damage-models', 'studies/fracture', '--exclude', '**/ranks.test.js'];

/** @returns {Promise<void>} */
async function sanitize() {
  const flags = '-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all';
  await setUpBundles(false);
  await whenStale({ stamp: join(folder, 'stamp'), sources: engineSources, also: flags }, () =>
    compileEngine(folder, ['-DCMAKE_BUILD_TYPE=None', `-DCMAKE_CXX_FLAGS=${flags}`]),
  );
  rmSync(findings, { recursive: true, force: true });
  mkdirSync(findings);
  // A test that expects a failure would hide a finding, so each goes to a file.
  const options = `log_path="${join(findings, 'report')}"`;
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : usual;
  const environment = { TOMOMECH_ENGINE: folder, ASAN_OPTIONS: options, UBSAN_OPTIONS: options };
  try {
    run(process.execPath, ['scripts/test.js', ...chosen], environment);
  } finally {
    for (const file of readdirSync(findings)) console.error(readFileSync(join(findings, file), 'utf8'));
  }
  if (readdirSync(findings).length > 0) throw new SetupError('The sanitizers have findings. See above.');
}

await sanitize().catch(fail);
