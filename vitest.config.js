import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const validating = process.env.TOMOMECH_SUITE === 'validation';
/** Too slow for `npm test`. */
const slow = [
  'test/validation/*.test.js',
  'test/e2e/{dead-ends,jobs,old-results,view-tools,views}.test.js',
  'test/scans/shared-data.test.js',
  'test/studies/fast-ranges.test.js',
];
/** These run in both suites, and do more in the slow one. */
const both = readdirSync('test', { recursive: true })
  .map((file) => `test/${file.replaceAll('\\', '/')}`)
  .filter((file) => file.endsWith('.test.js') && /\b(slowTest|isThorough)\b/.test(readFileSync(file, 'utf8')));

export default defineConfig({
  test: {
    include: validating ? [...slow, ...both] : ['test/**/*.test.js', ...slow.map((files) => `!${files}`)],
    ...(validating && { reporters: ['default', './test/support/validation-page.js'] }),
    globalSetup: 'test/support/global-setup.js',
    // The quick tests spend half their time on one core, in Node or the browser. The slow ones use every core already.
    maxWorkers: validating ? 1 : 2,
    isolate: false,
    testTimeout: validating ? 1_200_000 : 300_000,
    hookTimeout: 300_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
  },
});
