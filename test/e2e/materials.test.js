import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cell, writeProject } from '../support/cells.js';
import { curveText, trueCurve, voce, writeCurve } from '../support/curves.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, openPath, seriousViolations, step, type } from '../support/page.js';

describe.skipIf(missing.chromium)('the material form', () => {
  let window, page, path;
  const saved = () => expect.poll(() => parse(readFileSync(path, 'utf8')).phases[0].material, { timeout: 20_000 });
  const choose = (name, label) => page.getByRole('combobox', { name, exact: true }).selectOption({ label });
  const input = (name) => page.getByRole('textbox', { name, exact: true });

  beforeAll(async () => {
    window = await openWindow('chromium');
    ({ page } = window);
    path = writeProject(
      scratch(),
      cell([8, 8, 8], (x) => x < 4),
      ['Copper', 'void'],
    );
    await openPath(page, path);
    await step(page, 'Materials').click();
  });
  afterAll(() => window?.close());

  test('adds, edits and removes the terms of a law', async () => {
    await choose('Add a term', 'Chaboche back stress');
    await type(page, 'Recall γ', '55');
    await choose('Add a term', 'Hardening table');
    await input('Hardening table rows').fill('0\t69\n5 %; 0.2 GPa');
    await input('Hardening table rows').blur();
    await saved().toMatchObject({
      backStresses: [{ recall: 55 }],
      hardeningTable: [
        [0, 69],
        ['5 %', '0.2 GPa'],
      ],
    });
    expect(await seriousViolations(page)).toEqual([]);
    await button(page, 'Remove Chaboche back stress 1').click();
    await saved().not.toHaveProperty('backStresses');
  });

  test('fits a tensile curve', async () => {
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(page, 'Fit a tensile curve').click(),
    ]);
    await chooser.setFiles(writeCurve(curveText('True strain (-),True stress (MPa)', trueCurve(voce))));
    await saved().toMatchObject({ law: 'j2', poisson: 0.33, voceHardening: { rate: expect.closeTo(25, 1) } });
    await saved().not.toHaveProperty('hardeningTable');
    await page.getByText('the 0.2 % yield stress is 207').waitFor();
  });

  test('shows only the inputs of the chosen law', async () => {
    await choose('Law', 'Shape-memory alloy');
    await input('Elastic radius').waitFor();
    await choose('Law', 'Mooney–Rivlin');
    await type(page, 'C10', '700 kPa');
    await saved().toMatchObject({ law: 'mooney-rivlin', c10: '700 kPa', conductivity: 388 });
    expect(await Promise.all(["Young's modulus", 'Yield stress', 'a1'].map((name) => input(name).count()))).toEqual([
      0, 0, 0,
    ]);
    expect(window.complaints).toEqual([]);
  });
});
