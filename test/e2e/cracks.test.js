import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cell, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { plane } from '../support/parts.js';
import { button, drawn, openPath, pixelsOf, seriousViolations, shareOf, sliceCanvas, step } from '../support/page.js';

describe.skipIf(missing.chromium)('a crack in the window', () => {
  let window, page;
  const isWarm = ([red, , blue]) => red > blue + 50;
  const isCrackLine = ([red, green, blue]) => red > 200 && green < 60 && blue < 80;
  const slider = () => page.getByRole('slider', { name: 'Load step' });
  const inSpace = async () => shareOf(await pixelsOf(await drawn(page, 'crack')), isWarm);
  const onSlice = async () => shareOf(await pixelsOf(sliceCanvas(page, 'y')), isCrackLine);

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    const labels = cell([32, 12, 24], (x, y, z) => Number(Math.hypot(x - 20, y - 6, z - 13) > 3));
    const materials = ['void', { young: 1000, poisson: 0.3, crackEnergy: 0.001 }];
    const studies = [{ type: 'fracture', boundary: 'specimen', savedSteps: 12 }, { type: 'pores' }];
    await openPath(page, writeProject(scratch(), labels, materials, { studies }));
    await step(page, 'Studies').click();
    await drawn(page, 'phases');
  });
  afterAll(() => window?.close());

  test('starts from a notch that is dragged on a slice', async () => {
    await button(page, 'Place a notch').click();
    const { x, y, width, height } = await sliceCanvas(page, 'y').boundingBox();
    const middle = y + (height - 22) / 2 - 1;
    await page.mouse.move(x + 2, middle);
    await page.mouse.down();
    await page.mouse.move(x + 0.35 * width, middle, { steps: 3 });
    await page.mouse.up();
    const value = (name) => page.getByRole('textbox', { name, exact: true }).inputValue();
    const names = ['from x', 'from z', 'size y', 'size z'];
    expect(await Promise.all(names.map((name) => value(`Notch ${name}`)))).toEqual(['0', '12', '12', '1']);
    await button(page, 'Run').click();
    await drawn(page, 'crack');
    const origin = await page.getByRole('button', { name: /^Show voxel/ }).getAttribute('aria-label');
    expect(Math.abs(/\d+/.exec(origin)[0] - (await value('Notch size x')))).toBeLessThan(2);
  });

  test('grows on the screen when it is played, in 3D and on the slices', async () => {
    const last = await slider().getAttribute('max');
    // The crosshair would hide the line.
    await page.getByRole('slider', { name: 'Slice z' }).fill('2');
    await slider().fill('0');
    await expect.poll(inSpace).toBe(0);
    expect(await onSlice()).toBe(0);
    await slider().fill(String(Math.round(0.6 * last)));
    await expect.poll(inSpace).toBeGreaterThan(0);
    const partly = [await inSpace(), await onSlice()];
    await button(page, 'Play the steps').click();
    await expect.poll(() => slider().inputValue()).toBe(last);
    await expect.poll(inSpace).toBeGreaterThan(1.2 * partly[0]);
    await expect.poll(onSlice).toBeGreaterThan(1.1 * partly[1]);
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('is saved as a mesh, and leads to the row of the pore that it crosses', async () => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Mesh, PLY').click()]);
    expect(readFileSync(await download.path(), 'utf8')).toMatch(/^ply\n.*element face [1-9]/s);
    await button(page, 'Show pore 1 in its table').click();
    await expect.poll(() => page.locator('[role=grid] [aria-selected=true] th').textContent()).toBe('1');
  });
});

describe.skipIf(missing.chromium)('a part in the window', () => {
  let window;
  afterAll(() => window?.close());

  test('cracks and yields under the fixtures and loads of its part study', async () => {
    const { page, complaints } = (window = await openWindow('chromium'));
    const labels = cell([12, 4, 24], (x, y, z) => Number(Math.abs(x - 7.5) > 2 || z !== 14));
    const materials = ['void', { young: 1000, poisson: 0.3, yieldStress: 1, hardening: 100, crackEnergy: 0.001 }];
    const regions = [plane('foot', 2, 0), plane('head', 2, 24)];
    const held = { fixtures: [{ region: 'foot' }], loads: [{ region: 'head', force: [0, 0, 10] }] };
    const studies = [{ type: 'part', ...held, refinePeaks: false }];
    await openPath(page, writeProject(scratch(), labels, materials, { regions, studies }));
    await step(page, 'Studies').click();
    for (const [title, expected] of [
      [/^Crack growth/, /Load factor\s+\d/],
      [/^Stress–strain curve/, /Last load\s+10(\.0*)? N/],
    ]) {
      await button(page, 'Add a study').click();
      await page.getByRole('button', { name: title }).click();
      await page.getByRole('button', { name: /Hold and load it as in/ }).click();
      await page.getByRole('group', { name: 'Fixture 1' }).waitFor();
      expect(await page.getByLabel('Boundary', { exact: true }).count()).toBe(0);
      await button(page, 'Run this study').click();
      await expect.poll(() => page.locator('body').innerText()).toMatch(expected);
    }
    expect([await seriousViolations(page), complaints]).toEqual([[], []]);
  });
});
