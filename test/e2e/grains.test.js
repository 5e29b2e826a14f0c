import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { block, orientedProject } from '../support/grains.js';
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
  type,
} from '../support/page.js';

describe.skipIf(missing.chromium)('grains in the window', () => {
  let window, page, path;
  const recipe = () => parse(readFileSync(path, 'utf8'));
  const choose = (name, label) => page.getByRole('combobox', { name, exact: true }).selectOption({ label });
  const figure = (label) => page.locator('dl > div').filter({ hasText: label }).locator('.value');
  const open = (title) =>
    page.getByRole('list', { name: 'Queue of studies' }).getByRole('button', { name: title }).first().click();

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    const studies = [
      { type: 'orientations' },
      { type: 'grain-bounds', order: 1 },
      { type: 'local-load', radius: 3 },
      { type: 'diffraction', inclusions: [{ size: [6, 6, 6], strain: { zz: '0.2 %' } }] },
    ];
    const phases = [{ name: 'metal', material: { young: 130_000, poisson: 0.34 } }];
    path = orientedProject(block([16, 16, 16]), phases, studies, { voxelSize: '5 nm' });
    await openPath(page, path);
  });
  afterAll(() => window?.close());

  test('a phase becomes grains of a cubic crystal, each with its colour', async () => {
    await step(page, 'Materials').click();
    await choose('Add a term', 'Cubic crystal');
    await choose('Orientation', 'Generated grains');
    await type(page, 'Grains', '12');
    await expect.poll(() => recipe().phases[0].orientation).toEqual({ source: 'grains', count: 12 });
    expect(Object.keys(recipe().phases[0].material).sort()).toEqual(['cubic', 'law', 'source']);
    await step(page, 'Studies').click();
    await page.getByRole('figure', { name: 'Colour key' }).waitFor();
    await drawn(page, 'field');
    const hues = (pixels) => new Set(pixels.filter(isColoured).map((pixel) => pixel.indexOf(Math.max(...pixel)))).size;
    await expect.poll(async () => hues(await pixelsOf(sliceCanvas(page, 'z')))).toBe(3);
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('the load goes to the crosshair, and each study shows its result', async () => {
    await open('Local load');
    await page.getByRole('slider', { name: 'Slice z' }).fill('5');
    await button(page, 'Place the load at the crosshair').click();
    await expect.poll(() => recipe().studies[2].centre).toEqual([8, 8, 5]);
    await button(page, 'Run').click();
    await page.getByRole('img', { name: /Decay of the strain/ }).waitFor();
    await open('Bounds for grains');
    expect(await figure('Bulk modulus').textContent()).toBe('136.7 GPa');
    await open('Diffraction peak');
    await page.getByRole('img', { name: /Line profile/ }).waitFor();
    await page.getByText('Intensity in reciprocal space (decades)').waitFor();
    expect(shareOf(await pixelsOf(await drawn(page, 'field')), isColoured)).toBeGreaterThan(0.01);
    expect(window.complaints).toEqual([]);
  });
});
