import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasData, noData } from './files.js';
import { missing } from './hosts.js';

/** Keeps the tests out of the user's own settings, and says which of them will be skipped. */
export default function setUp() {
  const folder = mkdtempSync(join(tmpdir(), 'tomomech-test-'));
  Object.assign(process.env, { TOMOMECH_TEST_FOLDER: folder, TOMOMECH_HOME: join(folder, 'home') });
  for (const reason of [hasData ? undefined : noData, ...Object.values(missing)].filter(Boolean)) {
    console.warn(`${reason} The tests that need this are skipped.`);
  }
  return () => rmSync(folder, { recursive: true, force: true });
}
