import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sphere, writeProject } from '../support/cells.js';
import { run } from '../support/command.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, step, type } from '../support/page.js';

test.skipIf(missing.chromium)('a scan that has moved is found again, and the cache is cleared', async () => {
  const [folder, moved] = [scratch(), join(scratch(), 'moved.raw')];
  const project = writeProject(folder, sphere(12, 0.3), [{ young: 1000, poisson: 0.3 }, 'void']);
  await run(project);
  renameSync(join(folder, 'cell.raw'), moved);
  const { page, close, complaints } = await openWindow('chromium', { words: [project] });
  try {
    await button(page, 'Find the scan').click();
    await page.getByRole('dialog').getByRole('listitem').first().waitFor();
    await type(page.getByRole('dialog'), 'Path', moved);
    await step(page, 'Studies', 'done').waitFor();
    await step(page, 'Scan').click();
    await page.getByText('Files and name').click();
    const size = () => page.getByText(/^Stored steps and results take/).textContent();
    const before = await size();
    await button(page, 'Clear all, with the results').click();
    await button(page, 'Cancel').click();
    expect(await size()).toBe(before);
    await button(page, 'Clear all, with the results').click();
    await button(page, 'Clear all').click();
    await step(page, 'Studies', 'todo').waitFor();
    await expect.poll(size).not.toBe(before);
    expect(complaints).toEqual([]);
  } finally {
    await close();
  }
});
