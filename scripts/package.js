// `npm run package`: an installer whose engines need no libraries, and suit any processor of this architecture.
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fail, root, run } from './commands.js';
import { compileEngine, setUp } from './setup.js';

/** By the ending of the engine's name: the `-march` that it is built for. app/system/installation.ts chooses one. */
const processors = process.arch === 'x64' ? { '': 'x86-64', '-avx2': 'x86-64-v3', '-avx512': 'x86-64-v4' } : { '': '' };

/** @returns {Promise<void>} */
async function makePackage() {
  await setUp();
  const [engines, extension] = [join(root, 'build/packaged-engines'), process.platform === 'win32' ? '.exe' : ''];
  rmSync(engines, { recursive: true, force: true });
  mkdirSync(engines);
  for (const [ending, processor] of Object.entries(processors)) {
    const folder = `build/portable${ending}`;
    await compileEngine(folder, [`-DTOMOMECH_PROCESSOR=${processor}`, '-DTOMOMECH_STATIC=ON']);
    copyFileSync(
      join(root, folder, `tomomech-engine${extension}`),
      join(engines, `tomomech-engine${ending}${extension}`),
    );
  }
  run('npm', ['exec', '--', 'electron-builder', ...process.argv.slice(2)]);
}

await makePackage().catch(fail);
