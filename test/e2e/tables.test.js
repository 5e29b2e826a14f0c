import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cell, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, drawn, openPath, seriousViolations, sliceCanvas, step } from '../support/page.js';

describe.skipIf(missing.chromium)('the table of pores', () => {
  let window, page;
  const cubes = [
    [4, 4, 4, 8],
    [13, 13, 13, 6],
    [24, 6, 22, 4],
  ];
  const rows = () => page.locator('[role=grid] tbody th').allTextContents();
  const chosen = () => page.locator('[role=grid] [aria-selected=true] th').textContent();

  async function show(labels, materials) {
    await openPath(page, writeProject(scratch(), labels, materials, { studies: [{ type: 'pores' }] }));
    await step(page, 'Studies').click();
    await button(page, 'Run this study').click();
    await page.locator('[role=grid] tbody tr').first().waitFor();
  }

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    const inside = (...voxel) =>
      cubes.some((cube) => voxel.every((place, axis) => place >= cube[axis] && place < cube[axis] + cube[3]));
    await show(cell([32, 32, 32], inside), [{ young: 1000, poisson: 0.3 }, 'void']);
  });
  afterAll(() => window?.close());

  test('a row takes the views to its pore, and a pore in a slice or in 3D finds its row', async () => {
    await page.locator('[role=grid] tbody tr').nth(2).click();
    await expect
      .poll(() => Promise.all(['x', 'y', 'z'].map((axis) => sliceCanvas(page, axis).getAttribute('data-slice'))))
      .toEqual(['25', '7', '23']);
    await (await drawn(page, 'field')).click();
    await expect.poll(chosen).toBe('2');
    await page.locator('[role=grid] tbody tr').first().click();
    await page.getByRole('slider', { name: 'Slice z' }).fill('16');
    await sliceCanvas(page, 'z').click();
    await expect.poll(chosen).toBe('2');
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('it sorts, colours, filters and exports', async () => {
    await button(page, 'Centre z (mm)').click();
    expect(await rows()).toEqual(['3', '2', '1']);
    expect(await page.getByRole('combobox', { name: 'Quantity' }).inputValue()).toBe('z');
    await page.getByRole('textbox', { name: 'Filter Volume' }).fill('> 64');
    expect(await rows()).toEqual(['2', '1']);
    const [saved] = await Promise.all([page.waitForEvent('download'), button(page, 'CSV').click()]);
    expect(
      readFileSync(await saved.path(), 'utf8')
        .trim()
        .split('\r\n')
        .map((line) => line.split(',')[2]),
    ).toEqual(['Volume (mm³)', '216', '512']);
  });

  test('filling a pore solves again', async () => {
    await button(page, 'What if this pore were filled?').click();
    await page.getByText('If no. 2 were filled').waitFor();
    await button(page, 'Stress concentration').waitFor();
    expect(window.complaints).toEqual([]);
  });

  test('of 100,000 rows only those in sight are in the page, down to the last', async () => {
    await show(
      cell([100, 100, 80], (x, y, z) => (x & y & z & 1) === 1),
      [undefined, 'void'],
    );
    await page.getByText('100000 pores').first().waitFor();
    await page.getByRole('group', { name: 'Rows' }).evaluate((box) => box.scrollTo(0, 1e9));
    await expect.poll(async () => (await rows()).at(-1)).toBe('100000');
    expect((await rows()).length).toBeLessThan(20);
  });
});
