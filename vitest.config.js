import { defineConfig } from 'vitest/config';

const validating = process.env.TOMOMECH_SUITE === 'validation';

export default defineConfig({
  test: {
    include: validating ? ['test/validation/*.test.js'] : ['test/**/*.test.js', '!test/validation/**'],
    globalSetup: 'test/support/global-setup.js',
    // The engine uses every core already.
    fileParallelism: false,
    isolate: false,
    testTimeout: validating ? 1_200_000 : 180_000,
    hookTimeout: 300_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
  },
});
