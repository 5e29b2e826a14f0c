// `npm run lint`: Prettier and ESLint, then clang-format and clang-tidy. With --format it rewrites the layout instead.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import { fail, root, run, SetupError, succeeds } from './commands.js';
import { setUp } from './setup.js';
import { filesUnder } from './stamps.js';
import { ensureSystemPackages } from './system-packages.js';

/**
 * @param {string[]} sources
 * @returns {Promise<void>}
 */
async function tidy(sources) {
  /** @type {string[]} */
  const findings = [];
  const work = async () => {
    for (let source = sources.pop(); source; source = sources.pop()) {
      await promisify(execFile)('clang-tidy', ['--quiet', '-p', 'build/engine', source], { cwd: root }).catch((error) =>
        findings.push(error.stdout || error.message),
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (findings.length > 0) throw new SetupError(findings.join('\n'));
}

/** @returns {Promise<void>} */
async function lint() {
  await setUp();
  const hasOpenMpHeader = () => succeeds('clang', ['-fopenmp', '-E', '-x', 'c', '-'], '#include <omp.h>\n');
  ensureSystemPackages([
    {
      name: 'clang-format',
      isPresent: () => succeeds('clang-format'),
      packages: { apt: 'clang-format', brew: 'clang-format' },
    },
    { name: 'clang-tidy', isPresent: () => succeeds('clang-tidy'), packages: { apt: 'clang-tidy', brew: 'llvm' } },
    {
      name: "Clang's OpenMP header",
      isPresent: () => process.platform !== 'linux' || hasOpenMpHeader(),
      packages: { apt: 'clang libomp-dev' },
    },
  ]);
  const native = filesUnder('native').filter((file) => /\.(h|cpp)$/.test(file));
  if (process.argv.includes('--format')) {
    run('npm', ['exec', '--', 'prettier', '--write', '--log-level', 'warn', '.']);
    run('clang-format', ['-i', ...native]);
    return;
  }
  run('npm', ['exec', '--', 'prettier', '--check', '.']);
  run('npm', ['exec', '--', 'eslint', '--max-warnings', '0']);
  run('clang-format', ['--dry-run', '--Werror', ...native]);
  await tidy(native.filter((file) => file.endsWith('.cpp')));
}

await lint().catch(fail);
