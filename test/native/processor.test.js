import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chooseEngine, enginePath } from '../../app/system/installation';
import { scratch } from '../support/files.js';

test.skipIf(process.platform !== 'linux')('a package runs the engine for the widest vectors that Linux lists', () => {
  const flags = readFileSync('/proc/cpuinfo', 'utf8').split(/\s+/);
  const ending = flags.includes('avx512vl') ? '-avx512' : flags.includes('avx2') ? '-avx2' : '';
  const folder = scratch();
  symlinkSync(enginePath, join(folder, 'tomomech-engine'));
  expect(chooseEngine(folder)).toBe(join(folder, 'tomomech-engine'));
  for (const wider of ['avx2', 'avx512']) writeFileSync(join(folder, `tomomech-engine-${wider}`), '');
  expect(chooseEngine(folder)).toBe(join(folder, `tomomech-engine${ending}`));
});
