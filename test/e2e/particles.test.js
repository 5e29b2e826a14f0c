import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import {
  button,
  drawn,
  isColoured,
  openPath,
  pixelsOf,
  seriousViolations,
  shareOf,
  sliceCanvas,
  step,
} from '../support/page.js';
import { ballsIn } from '../support/particles.js';

describe.skipIf(missing.chromium)('particles and flow in the window', () => {
  let window, page, path;
  const figure = (label) => page.locator('dl > div').filter({ hasText: label }).first().locator('.value').textContent();
  const edits = () => parse(readFileSync(path, 'utf8')).studies[0].edits?.map(({ op }) => op);

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);

    const pair = ballsIn(
      [48, 32, 32],
      [15, 33].map((x) => ({ centre: [x, 16, 16], radius: 10 })),
    );
    path = writeProject(scratch(), pair, ['void', undefined], {
      studies: [{ type: 'particles' }, { type: 'permeability' }],
    });
    await openPath(page, path);
    await step(page, 'Studies').click();
    await button(page, 'Run').click();
    await step(page, 'Studies', 'done').waitFor();
  });
  afterAll(() => window?.close());

  test('the slider and a click change the split, with no new run', async () => {
    await expect.poll(() => figure('Particles')).toBe('2');
    await page.getByRole('slider', { name: 'Sensitivity' }).fill('0');
    await expect.poll(() => figure('Particles')).toBe('1');
    for (const [tool, count] of [
      ['Split', '2'],
      ['Merge', '1'],
    ]) {
      await button(page, tool).click();
      await sliceCanvas(page, 'z').click();
      await expect.poll(() => figure('Particles')).toBe(count);
    }
    await expect.poll(edits).toEqual(['split', 'merge']);
    await page.getByRole('button', { name: /Undo the last of 2/ }).click();
    await expect.poll(() => figure('Particles')).toBe('2');
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('the flow shows its streamlines in 3D', async () => {
    await page
      .getByRole('list', { name: 'Queue of studies' })
      .getByRole('button', { name: 'Permeability' })
      .first()
      .click();
    await page.getByText('Streamlines: speed over the mean flow').first().waitFor({ state: 'attached' });
    expect(await figure('Permeability z')).toMatch(/darcy$/);
    await expect
      .poll(async () => shareOf(await pixelsOf(await drawn(page, 'field')), isColoured))
      .toBeGreaterThan(0.005);
    expect(window.complaints).toEqual([]);
  });
});
