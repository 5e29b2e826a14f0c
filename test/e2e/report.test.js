import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'fast-png';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { sphere, writeNrrd, writeProject } from '../support/cells.js';
import { awkwardName, scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, seriousViolations, step, type } from '../support/page.js';

describe.skipIf(missing.chromium)('reports and batches in the window', () => {
  const folder = scratch();
  let window, page;
  beforeAll(async () => {
    for (const radius of [2, 3, 4]) writeNrrd(join(folder, `pore-${radius}.nrrd`), sphere(12, radius / 10), 0.01);
    writeFileSync(join(folder, 'broken.nrrd'), 'NRRD0004\n');
    const project = writeProject(folder, sphere(12, 0.3), ['Ti-6Al-4V', 'void'], {
      name: awkwardName,
      scan: { path: 'pore-3.nrrd' },
      studies: [{ type: 'stiffness', errorBudget: false, refinePeaks: false }],
    });
    window = await openWindow('chromium', { words: [project] });
    page = window.page;
  });
  afterAll(() => window?.close());

  test('the preview has the name, the author, the notes, the logo and a saved view', async () => {
    expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(awkwardName);
    await step(page, 'Segment', 'done').waitFor();
    await button(page, 'Add to the report').click();
    await step(page, 'Report').getByText('1 view added').click();
    await type(page, 'Author', 'Test laboratory');
    await type(page, 'Caption of view 1', 'The pore');
    await page.getByRole('textbox', { name: 'Notes' }).fill('As received.');
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Choose a logo').click()]);
    const buffer = Buffer.from(encode({ width: 90, height: 30, data: new Uint8Array(10800).fill(90) }));
    await chooser.setFiles({ name: 'mark.png', mimeType: 'image/png', buffer });
    await button(page, 'Remove the logo').waitFor();
    await page.getByText('Also export').click();
    await page.getByLabel('Tables as an Excel workbook').check();
    await button(page, 'Write the report').click();
    const preview = page.frameLocator('iframe');
    expect(await preview.getByRole('heading', { level: 1 }).textContent()).toBe(awkwardName);
    expect(await preview.locator('main').textContent()).toMatch(/Test laboratory[^]*As received[^]*The pore/);
    expect(
      await preview.locator('img').evaluateAll((images) => images.map(({ naturalWidth }) => naturalWidth > 80)),
    ).toEqual([true, true]);
    await page.getByText('Exported files').click();
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'results.xlsx').click()]);
    expect(readFileSync(await download.path(), 'latin1')).toMatch(/^PK/);
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('a batch of ticked scans is compared, and names the broken one', async () => {
    await step(page, 'Batch').click();
    await button(page, 'Add scans').click();
    await page.getByRole('dialog').getByRole('listitem').first().waitFor();
    await type(page, 'Path', join(folder, 'broken.nrrd'));
    for (const name of ['pore-2', 'pore-4']) await page.getByLabel(`Add ${name}.nrrd`).check();
    await button(page, 'Add 3 scans').click();
    await page.getByLabel('Vary an input').selectOption("phase 0: Young's modulus");
    await type(page, "Values of phase 0: Young's modulus", '100 GPa');
    await button(page, 'Run the batch: 3 runs').click();
    await step(page, 'Batch').getByText('2 of 3 done').waitFor();
    const comparison = page.getByRole('region', { name: 'Comparison' });
    expect(await comparison.textContent()).toMatch(
      /broken.nrrd[^]*pore-2, phase 0 young 100 GPa[^]*Young's modulus against porosity/,
    );
    expect(existsSync(join(folder, 'project.batch/comparison.pdf'))).toBe(true);
    expect([await seriousViolations(page), window.complaints]).toEqual([[], []]);
  });
});
