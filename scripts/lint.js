// `npm run lint`: the layers, Prettier, ESLint and knip, then clang-format and clang-tidy. With --format it rewrites the
// layout instead. Further words name the layers of native/ that clang-tidy is to check.
import { fail, run, SetupError, succeeds } from './commands.js';
import { setUp } from './setup.js';
import { filesUnder } from './stamps.js';
import { ensureSystemPackages, mpiRequirement } from './system-packages.js';
import { tidy } from './tidy.js';

/** @returns {Promise<void>} */
async function lint() {
  const mpi = mpiRequirement.isPresent();
  await setUp({ mpi });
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
  // It needs TypeScript, which may have been installed only now.
  const { findLayerFaults, readImports } = await import('./layers.js');
  const faults = findLayerFaults(readImports());
  if (faults.length > 0) throw new SetupError(`${faults.join('\n')}\nSee the layers in docs/architecture.md.`);
  run('npm', ['exec', '--', 'prettier', '--check', '.']);
  run('npm', ['exec', '--', 'eslint', '--max-warnings', '0']);
  run('npm', ['exec', '--', 'knip']);
  run('clang-format', ['--dry-run', '--Werror', ...native]);
  await tidy(['build/engine', ...(mpi ? ['build/engine/mpi'] : [])], process.argv.slice(2));
}

await lint().catch(fail);
