// From a dropped scan to its stress field and back, in both hosts.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cell, writeNrrd } from '../support/cells.js';
import { cement, hasData, isThorough, scratch } from '../support/files.js';
import { missing, openWindow, packageApplication } from '../support/hosts.js';
import {
  button,
  drawn,
  drop,
  enginesOf,
  pixelsOf,
  seriousViolations,
  sliceCanvas,
  step,
  type,
  viridisLevels,
} from '../support/page.js';
import { slowTest } from '../support/slow.js';

const isReal = hasData && isThorough;

function porousScan() {
  const pore = (...place) => Math.hypot(...place.map((index) => (index % 32) - 15.5)) < 11;
  return writeNrrd(
    join(scratch(), 'porous.nrrd'),
    cell([128, 128, 128], (x, y, z) => (pore(x + 3, y, z) ? 30 : 100) + ((x + y + z) % 20)),
  );
}

async function expectStressColours(canvas) {
  const pixels = await pixelsOf(canvas);
  const levels = viridisLevels(pixels).sort();
  expect(levels.length / pixels.length).toBeGreaterThan(0.15);
  expect(levels[Math.floor(0.95 * levels.length)] - levels[Math.floor(0.05 * levels.length)]).toBeGreaterThan(0.2);
}

describe.each(['chromium', 'electron'])('in %s', (host) => {
  if (missing[host]) return void test.skipIf(true)(missing[host], () => undefined);
  let window, page;
  const projectFile = () => join(window.home, 'projects', isReal ? 'cement_128x128x128.yaml' : 'porous.yaml');
  const savedMaterial = () => parse(readFileSync(projectFile(), 'utf8')).phases[1].material;

  beforeAll(async () => {
    if (host === 'electron') packageApplication();
    ({ page } = window = await openWindow(host));
  });
  afterEach(() => expect(window.complaints).toEqual([]));
  afterAll(() => window?.close());

  test('four clicks lead from a dropped scan to its stress field', async () => {
    expect(await seriousViolations(page)).toEqual([]);
    await drop(page, isReal ? cement : porousScan());
    await type(page, 'Voxel size', '5');
    await step(page, 'Segment', 'done').waitFor();
    await button(page, 'Run').click();
    await button(page, 'Choose a material').click();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole('button', { name: /^Cement paste/ }).click();
    await button(page, 'Run the studies').click();
    await page.getByRole('img', { name: 'Convergence so far' }).waitFor();
    await expectStressColours(await drawn(page, 'field'));
    await expectStressColours(sliceCanvas(page, 'z'));
    expect(await page.getByRole('figure', { name: 'Colour bar' }).last().innerText()).toContain(
      'Von Mises stress (MPa)',
    );
    expect(parse(readFileSync(projectFile(), 'utf8')).scan.voxelSize).toBe('5 µm');
  });

  slowTest('no step has a serious fault of accessibility, in either theme', async () => {
    for (const theme of ['Dark theme', 'Light theme']) {
      await button(page, theme).click();
      for (const title of ['Scan', 'Prepare', 'Segment', 'Materials', 'Report', 'Studies']) {
        await step(page, title).click();
        expect(await seriousViolations(page), `${title}, ${theme}`).toEqual([]);
      }
    }
  });

  test('a refused value is explained, and undo and redo follow the saved file', async () => {
    await step(page, 'Materials').click();
    await type(page, "Poisson's ratio", '0.6');
    expect(await page.getByRole('alert').innerText()).toMatch(/below 0\.5, but is 0\.6/);
    await type(page, "Poisson's ratio", '0,3');
    await step(page, 'Studies', 'stale').waitFor();
    await page.keyboard.press('Control+z');
    await step(page, 'Studies', 'done').waitFor();
    expect(savedMaterial().poisson).toBe(0.24);
    await button(page, 'Redo').click();
    await step(page, 'Studies', 'stale').waitFor();
    expect(savedMaterial().name).toBe('Cement paste, changed');
  });

  // The page and the server are the same in both hosts.
  test.runIf(host === 'chromium' || isThorough)(
    'cancel ends the engine, and a killed engine leaves a message and a retry',
    async () => {
      await button(page, 'Run').click();
      await page.getByText(/Solving load case/).waitFor();
      await button(page, 'Cancel').click();
      await step(page, 'Studies', 'stale').waitFor();
      await expect.poll(() => enginesOf(window.processId)).toEqual([]);

      await button(page, 'Run this study').click();
      await page.getByText(/Solving load case/).waitFor();
      for (const engine of enginesOf(window.processId)) process.kill(engine, 'SIGKILL');
      await step(page, 'Studies', 'failed').waitFor();
      expect(await page.getByRole('alert').first().innerText()).toMatch(/The engine was stopped \(SIGKILL\)/);
      await button(page, 'Try again').click();
      await step(page, 'Studies', 'done').waitFor();
    },
  );

  // Other files write reports in Chromium. Only this one shows that the package holds all that a report needs.
  test.runIf(host === 'electron' || isThorough)('the report is written and shown', async () => {
    await step(page, 'Report').click();
    await button(page, 'Write the report').click();
    await page.frameLocator('iframe').getByRole('heading', { name: 'Stiffness and stress' }).waitFor();
    expect(existsSync(projectFile().replace('.yaml', '.report/report.pdf'))).toBe(true);
  });

  test('after a restart, the project reopens with its results and the theme', async () => {
    await button(page, 'Dark theme').click();
    await expect.poll(() => readFileSync(join(window.home, 'settings/layout.json'), 'utf8')).toContain('dark');
    expect(window.complaints).toEqual([]);
    await window.close();
    ({ page } = window = await openWindow(host, { home: window.home }));
    await page.getByRole('button', { name: /\.yaml/ }).click();
    await expectStressColours(await drawn(page, 'field'));
    expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
  });

  test('a damaged scan is named, and the window lives on', async () => {
    const cutOff = writeNrrd(join(scratch(), 'cut off.nrrd'), { size: [50, 50, 50], values: new Uint8Array(100) });
    await drop(page, cutOff);
    await step(page, 'Scan', 'failed').waitFor();
    expect(await page.getByRole('alert').innerText()).toMatch(/cut off\.nrrd" cannot be read: it is cut off/);
  });

  test.runIf(host === 'electron')(
    'the page is shut off from Node and from other sites, and the menu reaches it',
    async () => {
      expect(await page.evaluate(() => [typeof require, typeof process, globalThis.open('app://tomomech/')])).toEqual([
        'undefined',
        'undefined',
        null,
      ]);
      const preferences = await window.inMain(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
      );
      expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true });
      await window.inMain(({ Menu, dialog }, path) => {
        dialog.showOpenDialog = () => Promise.resolve({ filePaths: [path] });
        Menu.getApplicationMenu().getMenuItemById('open').click();
      }, projectFile());
      await step(page, 'Studies', 'done').waitFor();
    },
  );

  test.runIf(host === 'electron')('the application carries its manual', async () => {
    const manual = page.frameLocator('iframe[title="Manual"]');
    await button(page, 'Manual').click();
    await manual.getByRole('navigation').getByRole('link', { name: 'Installing' }).click();
    await expect.poll(() => manual.getByRole('heading', { level: 1 }).innerText()).toBe('Installing');
    await button(page, 'Close').click();
  });

  test.runIf(host === 'electron')('it quits although a finaliser is due', { timeout: 30_000 }, async () => {
    await window.inMain(({ app }) => {
      process.mainModule.require('node:v8').setFlagsFromString('--expose-gc');
      const collect = process.mainModule.require('node:vm').runInNewContext('gc');
      // Each gives the other work, so one is due whenever the runtime is torn down.
      const abandon = (which) => globalThis.registries[which].register({}, 1 - which);
      const employ = (which) => {
        abandon(which);
        collect();
      };
      globalThis.registries = [new FinalizationRegistry(employ), new FinalizationRegistry(employ)];
      app.prependListener('quit', () => employ(0));
    });
    const closing = window;
    window = { complaints: closing.complaints, close: () => undefined };
    expect(await closing.close()).toBe(0);
  });
});
