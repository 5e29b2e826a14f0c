import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { sphere } from '../support/cells.js';
import { missing, openWindow } from '../support/hosts.js';
import { aluminium, loadProject } from '../support/loading.js';
import { button, openPath, seriousViolations, step } from '../support/page.js';

describe.skipIf(missing.chromium)('the fast models in the window', () => {
  let window, page, path;
  const recipe = () => parse(readFileSync(path, 'utf8'));
  const suggestion = (name) => page.getByRole('list', { name: 'Suggested models' }).getByRole('button', { name });
  const figure = (label) => page.locator('dl > div').filter({ hasText: label }).locator('.value');

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    path = loadProject(sphere(12, 0.22), [aluminium, 'void'], { type: 'mean-field', model: 'second-order' });
    await openPath(page, path);
    await step(page, 'Studies').click();
  });
  afterAll(() => window?.close());

  test('it says why a model does not fit, and one that does answers without a run', async () => {
    await suggestion(/Reinforced rubber.*Cannot run.*needs a rubber matrix/).waitFor();
    await suggestion(/Coated fibres.*Outside its range.*no fibres/).waitFor();
    await suggestion(/Porous metal.*Fits/).click();
    await figure('Last porosity').waitFor();
    expect(recipe().studies[0].model).toBe('porous-cyclic');
  });

  test('the curve follows the slider, and the project changes only when a value is kept', async () => {
    const [slider, chart] = [
      page.getByRole('slider', { name: /Yield stress/ }),
      page.getByRole('img', { name: /with this value/ }),
    ];
    const picture = () => chart.locator('canvas').evaluate((canvas) => canvas.toDataURL());
    const before = parseFloat(await figure('0.2 % yield stress').textContent());
    await slider.fill('0.5');
    const first = await picture();
    await slider.fill('-1');
    await expect.poll(picture).not.toBe(first);
    expect(recipe().phases[0].material.yieldStress).toBe(200);
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Keep this value').click();
    await expect
      .poll(async () => parseFloat(await figure('0.2 % yield stress').textContent()) / before)
      .toBeCloseTo(0.5, 1);
    expect(recipe().phases[0].material).toEqual({ ...aluminium, yieldStress: 100 });
  });

  test('a reduced model is trained, and checked against the full field', async () => {
    await page.getByText(/^Suggested models/).click();
    await suggestion(/Reduced model/).click();
    await button(page, 'Run this study').click();
    await page.getByText('Step 20: 1 %').waitFor();
    await button(page, 'Check against the full field').click();
    await page.getByText(/differs from the full field by at most/).waitFor();
    expect(parseFloat(await figure('Error').textContent())).toBeLessThan(10);
    expect(window.complaints).toEqual([]);
  });
});
