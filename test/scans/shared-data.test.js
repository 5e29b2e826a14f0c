import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { data, hasData } from '../support/files.js';
import { pipelineOf } from '../support/solve.js';

const entries = hasData ? JSON.parse(readFileSync(data('expected.json'), 'utf8')) : [];
const volumes = entries.filter(({ path }) => /^scans\/(?!berea)|tiff|nrrd|metaimage/.test(path));

describe.skipIf(!hasData)('files of other programs', () => {
  test.each(volumes)('$path reads with its size, range and mean', async (entry) => {
    const raw = entry.path.endsWith('.raw') ? { size: entry.size, type: entry.type } : undefined;
    const pipeline = pipelineOf({ scan: { path: data(entry.path), raw } });
    const { size, stored } = await pipeline.imported();
    expect(size).toEqual(entry.size);
    for (const key of ['min', 'max', 'mean'])
      expect(Math.abs(stored[key] - entry[key])).toBeLessThanOrEqual(1e-6 * Math.abs(entry[key]));
    if (entry.otsu === undefined) return;
    expect((await pipeline.segmented()).thresholds).toEqual([entry.otsu]);
    expect((await pipeline.phases())[1].fraction).toBeCloseTo(entry.fractionAboveOtsu, 5);
  });
});
