// One window without a 3D view for a whole file of tests, which are about forms and messages.
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect } from 'vitest';
import { parse } from 'yaml';
import { cell, writeProject } from './cells.js';
import { scratch } from './files.js';
import { openWindow } from './hosts.js';
import { openPath, step } from './page.js';

export const aluminium = { name: 'Alloy', young: '69 GPa', poisson: 0.3, yieldStress: 250 };
/** A quarter of it is a gap, so its modulus along x is three quarters of its solid's. */
export const plate = cell([8, 8, 8], (x, y, z) => Number(z >= 2));

export const recipeAt = (path) => parse(readFileSync(path, 'utf8'));

/** `onPage` is given the page once it is there. */
export function formWindow(onPage) {
  const window = {
    /** Writes a project of the plate, opens it and shows the step. Resolves to its path. */
    async show(title, rest = {}, { labels = plate, material = aluminium, folder = scratch() } = {}) {
      const studies = [{ type: 'stiffness', errorBudget: false }];
      window.path = writeProject(folder, labels, ['void', material], { studies, ...rest });
      await window.open(window.path, title);
      return window.path;
    },
    async open(path, title) {
      await openPath(window.page, path);
      await step(window.page, title).click();
    },
    saved: (part) => expect.poll(() => part(recipeAt(window.path)), { timeout: 20_000 }),
    input: (name) => window.page.getByRole('textbox', { name, exact: true }),
    choose: (name, label) => window.page.getByRole('combobox', { name, exact: true }).selectOption({ label }),
    header: () => window.page.locator('header').innerText(),
  };
  beforeAll(async () => {
    Object.assign(window, await openWindow('chromium', { flags: ['--disable-3d-apis'] }));
    window.page.setDefaultTimeout(25_000);
    onPage(window.page);
  });
  afterAll(() => window.close?.());
  return window;
}
