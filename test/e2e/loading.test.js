import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { sphere } from '../support/cells.js';
import { missing, openWindow } from '../support/hosts.js';
import { aluminium, loadProject } from '../support/loading.js';
import {
  button,
  openPath,
  pixelsOf,
  seriousViolations,
  shareOf,
  sliceCanvas,
  step,
  type,
  viridisLevels,
} from '../support/page.js';

describe.skipIf(missing.chromium)('the load study in the window', () => {
  let window, page, path;
  const curve = () => page.getByRole('img', { name: 'Stress and strain' });
  const flowing = async () => shareOf(viridisLevels(await pixelsOf(sliceCanvas(page, 'y'))), (level) => level > 0.1);

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    path = loadProject(sphere(32, 0.25), [aluminium, 'void'], {});
    await openPath(page, path);
    await step(page, 'Studies').click();
  });
  afterAll(() => window?.close());

  test('a path is written in place of the preset', async () => {
    await button(page, 'Write a path instead').click();
    await page.getByRole('group', { name: 'Segment 1' }).waitFor();
    expect(await page.getByRole('combobox', { name: 'Test' }).count()).toBe(0);
    await type(page, 'Stress', 'zz 5');
    await page.getByText('both the strain and the stress zz').waitFor();
    await type(page, 'Stress', 'xx: 10 MPa, xy 5');
    await expect
      .poll(() => parse(readFileSync(path, 'utf8')).studies[0].path)
      .toEqual([{ strain: { zz: '1 %' }, stress: { xx: '10 MPa', xy: 5 }, steps: 20 }]);
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('the curve is drawn while it is solved, and a point on it shows its step', async () => {
    await button(page, 'Run this study').click();
    await page.locator('body').filter({ hasText: 'Solving load step' }).filter({ has: curve() }).waitFor();
    await page.getByText('0.2 % yield stress').waitFor();
    await page.getByText('Step 20: 1 %').waitFor();
    await expect.poll(flowing).toBeGreaterThan(0.3);
    await curve().click({ position: { x: 64, y: 158 } });
    await page.getByText('Step 1: 0.05 %').waitFor();
    await expect.poll(flowing).toBe(0);
    expect(window.complaints).toEqual([]);
  });

  test('a study that lacks a property leads to the materials', async () => {
    await button(page, 'Add a study').click();
    await page.getByLabel('Search studies').fill('cheap crack');
    await page.getByRole('button', { name: /^Cheapest crack/ }).click();
    expect(await page.getByRole('alert').innerText()).toContain('has no crack energy');
    await button(page, 'Add it').click();
    expect(await page.getByRole('textbox', { name: "Poisson's ratio" }).inputValue()).toBe('0.3');
  });
});
