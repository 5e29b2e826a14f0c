import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cell, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, seriousViolations, step } from '../support/page.js';

test.skipIf(missing.chromium)(
  'a bare result gets its range, its sample size and a better boundary by one click each',
  async () => {
    const cut = cell([24, 24, 24], (x, y, z) => Number(Math.hypot(x - 2, y - 9, z - 14) < 8));
    const studies = [{ type: 'stiffness', errorBudget: false }];
    const project = writeProject(scratch(), cut, [{ young: 1000, poisson: 0.3 }, 'void'], { studies });
    const window = await openWindow('chromium', { words: [project] });
    const { page } = window;
    try {
      await step(page, 'Studies').click();
      await button(page, 'Run this study').click();
      await button(page, 'Estimate the errors').click();
      await page
        .getByText(/^range \d+ to \d+ MPa$/)
        .first()
        .waitFor();
      await button(page, 'Add the sample size').click();
      await page.getByText('The scatter of 8 parts').waitFor();
      await button(page, 'Use the mirror boundary').click();
      await page.getByText('Mirror: the scan is reflected in its faces. That suits it.').waitFor();
      expect(JSON.parse(readFileSync(project, 'utf8')).studies[0]).toMatchObject({
        errorBudget: 'full',
        boundary: 'mirror',
      });
      expect(await seriousViolations(page)).toEqual([]);

      await page.getByRole('combobox', { name: 'Boundary' }).selectOption('specimen');
      await page.getByRole('combobox', { name: 'Platens' }).selectOption('sliding');
      await button(page, 'Run this study').click();
      await page.getByText('A test along z between sliding platens').waitFor();
      expect(window.complaints).toEqual([]);
    } finally {
      await window.close();
    }
  },
);
