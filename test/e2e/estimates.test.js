import { expect, test } from 'vitest';
import { sphere, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, step } from '../support/page.js';

test.skipIf(missing.chromium)(
  'the bounds appear without a run, and one click puts the solved value among them',
  async () => {
    const materials = [1000, 5000].map((young) => ({ young, poisson: 0.2 }));
    const project = writeProject(scratch(), sphere(12, 0.35), materials, {
      studies: [{ type: 'estimates', order: 2 }],
    });
    const { page, complaints, close } = await openWindow('chromium', { words: [project] });
    try {
      await step(page, 'Studies').click();
      await page.getByRole('img', { name: "Young's modulus among its bounds" }).waitFor();
      expect(await page.getByText('Strong contrast, order 2').count()).toBe(0);
      await button(page, 'Use the image, and solve').click();
      await page.getByText('averaged over directions').waitFor();
      await page.getByText('Strong contrast, order 2').waitFor();
      expect(complaints).toEqual([]);
    } finally {
      await close();
    }
  },
);
