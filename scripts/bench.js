// `npm run bench`: bundles the benchmarks, which import the TypeScript sources, and runs them.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, root } from './commands.js';
import { setUp } from './setup.js';

await setUp().catch(fail);
const { build } = await import('esbuild');
// As deep in the checkout as the sources, which find its root from their own place.
const outfile = join(root, 'build/bench/main.js');
await build({
  entryPoints: [join(root, 'test/bench/main.js')],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
});
await import(pathToFileURL(outfile).href);
