import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { layers, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, step } from '../support/page.js';

test.skipIf(missing.chromium)('a size that transforms slowly is cropped by one click', async () => {
  const project = writeProject(scratch(), layers([103, 83, 79], 0), [{ young: 1000, poisson: 0.3 }, 'void']);
  const { page, close, complaints } = await openWindow('chromium', { words: [project] });
  try {
    await step(page, 'Studies').click();
    await page.getByText(/A crop to 100 × 80 × 78 voxels loses 7\.6 % of the scan/).waitFor();
    await button(page, 'Crop').click();
    await page.getByText(/100 × 80 × 78 voxels, [\d.]+ MB, about/).waitFor();
    expect(JSON.parse(readFileSync(project, 'utf8')).prepare).toEqual([
      { op: 'crop', from: [1, 1, 0], size: [100, 80, 78] },
    ]);
    expect(complaints).toEqual([]);
  } finally {
    await close();
  }
});
