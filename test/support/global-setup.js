import { mkdtempSync, rmSync } from 'node:fs';
import { constants, getPriority, setPriority, tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasCases, hasData, noCases, noData } from './files.js';
import { missing } from './hosts.js';
import { hasMpi, noMpi } from './ranks.js';
import { missingReaders } from './readers.js';

/** Keeps the tests out of the user's own settings, and says which of them will be skipped. */
export default function setUp() {
  // The window's solves give way at this priority, so a test beside them must have no more.
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  const folder = mkdtempSync(join(tmpdir(), 'tomomech-test-'));
  Object.assign(process.env, { TOMOMECH_TEST_FOLDER: folder, TOMOMECH_HOME: join(folder, 'home') });
  for (const reason of [
    hasData ? undefined : noData,
    hasCases ? undefined : noCases,
    hasMpi ? undefined : noMpi,
    ...Object.values({ ...missing, ...missingReaders }),
  ].filter(Boolean)) {
    console.warn(`${reason} The tests that need this are skipped.`);
  }
  return () => rmSync(folder, { recursive: true, force: true });
}
