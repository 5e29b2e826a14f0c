import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examples } from '../../app/project/examples';
import { run } from '../support/command.js';
import { root, scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { step } from '../support/page.js';

const files = readdirSync(join(root, 'examples')).filter((file) => file.endsWith('.yaml'));

test.each(files)('the example %s runs and is reported, between its bounds', async (file) => {
  const folder = scratch();
  for (const name of files) copyFileSync(join(root, 'examples', name), join(folder, name));
  const project = join(folder, file);
  const { status, results } = await run(project, []);
  // A crystal has no one modulus.
  const youngOf = (material = 'void') => (material === 'void' ? 0 : (material.young ?? Infinity));
  const voigt = results.phases.reduce(
    (total, { fraction, material }) => total + (fraction && fraction * youngOf(material)),
    0,
  );
  expect([status, results.scan.simulated]).toEqual([0, true]);
  const elastic = results.studies.stiffness ?? results.studies.lattice?.mechanics.built;
  for (const young of elastic?.engineering?.young ?? []) {
    expect(young).toBeGreaterThan(0);
    // The rule of mixtures is a bound only up to the phases' different Poisson's ratios.
    expect(young).toBeLessThan(1.01 * voigt);
  }
});

test.skipIf(missing.chromium).each(examples)('the example $title runs from the window', async ({ title }) => {
  const { page, close, complaints } = await openWindow('chromium');
  try {
    await page
      .getByRole('button')
      .filter({ has: page.getByText(title, { exact: true }) })
      .click();
    await step(page, 'Studies', 'done').waitFor({ timeout: 600_000 });
    await step(page, 'Studies').click();
    await page.getByRole('list', { name: 'Queue of studies' }).waitFor();
    await page.locator('canvas[data-drawn]:not([data-drawn=""])').waitFor();
    expect([await page.getByRole('alert').allTextContents(), complaints]).toEqual([[], []]);
  } finally {
    await close();
  }
});
