import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cell, randomFrom, writeNrrd } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { formWindow, plate, recipeAt } from '../support/form-window.js';
import { missing } from '../support/hosts.js';
import { button, openPath, sliceCanvas, step, type } from '../support/page.js';

describe.skipIf(missing.chromium)('the window has no dead end', () => {
  let page;
  const window = formWindow((opened) => (page = opened));
  const { show, saved, input, choose } = window;
  const isFocused = (name) => expect.poll(() => input(name).evaluate((field) => field.matches(':focus'))).toBe(true);
  async function drag(canvas, across, down) {
    const { x, y, width, height } = await canvas.boundingBox();
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + across, y + height / 2 + down);
    await page.mouse.up();
  }

  test('a message names its field, and a button goes there', async () => {
    await show('Studies', { voxelSize: null, studies: [{ type: 'fracture' }] });
    await expect.poll(() => page.getByRole('alert').innerText()).toContain('Give “Voxel size”.');
    await button(page, 'Go to Voxel size').click();
    await isFocused('Voxel size');
    await type(page, 'Voxel size', '5');
    await step(page, 'Studies').click();
    await button(page, 'Go to Toughness').click();
    await isFocused('Toughness');
  });

  test("a measured curve and a batch's scans are found again", async () => {
    const moved = scratch();
    for (const name of ['a', 'b']) writeNrrd(join(moved, `${name}.nrrd`), plate, 1);
    writeFileSync(join(moved, 'test.csv'), 'Strain,Stress\n0,0\n0.01,200\n');
    const rest = { studies: [{ type: 'load', measured: 'curve.csv' }], batch: { scans: ['old/a.nrrd', 'old/b.nrrd'] } };
    await show('Studies', rest);
    const find = async (name, file) => {
      await button(page, name).first().click();
      await page.getByRole('dialog').getByRole('listitem').first().waitFor();
      await type(page.getByRole('dialog'), 'Path', join(moved, file));
    };
    await find('Find the measured curve', 'test.csv');
    await saved(({ studies }) => existsSync(join(window.path, '..', studies[0].measured))).toBe(true);
    await step(page, 'Batch').click();
    await find('Find the scan', 'a.nrrd');
    await saved(({ batch }) => batch.scans.map((scan) => existsSync(join(window.path, '..', scan)))).toEqual([
      true,
      true,
    ]);
  });

  test('a scan that is opened again, by a path in quotes, has its project; a failed one leaves none', async () => {
    const [scan, junk] = [writeNrrd(join(scratch(), 'twice.nrrd'), plate), join(scratch(), 'junk.tif')];
    const projects = () => readdirSync(join(window.home, 'projects')).filter((name) => name.endsWith('.yaml'));
    await window.open(scan, 'Scan');
    await type(page, 'Voxel size', '7');
    await step(page, 'Scan', 'done').waitFor();
    writeFileSync(junk, 'no picture');
    await openPath(page, junk);
    await step(page, 'Scan', 'failed').waitFor();
    await window.open(`"${scan}"`, 'Scan');
    expect([await input('Voxel size').inputValue(), projects()]).toEqual(['7 µm', ['twice.yaml']]);
    await button(page, 'Start a new project').click();
    await expect.poll(projects).toEqual(['twice 2.yaml', 'twice.yaml']);
    await button(page, 'Close project').click();
    await button(page, 'Take twice off this list').click();
    await button(page, 'Take twice off this list').waitFor({ state: 'detached' });
    expect(await page.getByText('junk').count()).toBe(0);
  });

  test('resampling without a voxel size, and labels on a grey scan, are refused in words', async () => {
    const random = randomFrom(3);
    const labels = cell([24, 24, 24], (x) => (x < 12 ? 9000 : 40_000) + 4000 * random(), Uint16Array);
    await show('Prepare', { voxelSize: null, segment: { method: 'otsu' }, prepare: [{ op: 'resample' }] }, { labels });
    await type(page, 'New voxel size', '5 µm');
    await button(page, 'Go to Voxel size').waitFor();
    await button(page, 'Undo').click();
    await step(page, 'Segment').click();
    await choose('Method', 'Stored labels');
    await expect.poll(() => page.getByRole('alert').innerText()).toContain('grey values, not labels');
  });

  test('a slip of one pixel leaves the crop, and a ruler stays on its slice', async () => {
    const prepare = [{ op: 'crop', from: [1, 1, 0], size: [7, 7, 8] }];
    await show('Prepare', { prepare });
    await button(page, 'Drag the box on the slices').click();
    await drag(sliceCanvas(page, 'z'), 1, 1);
    await step(page, 'Segment').click();
    await page.getByRole('button', { name: /^Ruler/ }).click();
    await drag(sliceCanvas(page, 'z'), 40, 0);
    const described = () => sliceCanvas(page, 'z').getAttribute('aria-label');
    await expect.poll(described).toContain('ruler');
    await page.getByRole('slider', { name: 'Slice z' }).fill('1');
    await expect.poll(described).not.toContain('ruler');
    expect(recipeAt(window.path).prepare).toEqual(prepare);
  });

  test('the turning points of a cycle keep their fields', async () => {
    const preset = { test: 'cycles', direction: 'x', cycles: 1, steps: 7 };
    await show('Studies', { studies: [{ type: 'load', preset, savedSteps: 4 }] });
    await button(page, 'Run').click();
    const slider = page.getByRole('slider', { name: 'Load step' });
    const steps = [];
    for (const position of '0123') {
      await slider.fill(position);
      steps.push(await slider.locator('..').innerText());
    }
    expect(steps).toEqual(expect.arrayContaining(['Step 4: 1 %', 'Step 11: -1 %', 'Step 18: 1 %']));
  });

  test('after a lost connection, the message goes and the typed text can still be saved', async () => {
    await show('Report');
    await page.route('**/api/**', (route) => route.abort());
    await type(page, 'Author', 'Test laboratory');
    await button(page, 'Run').click();
    await button(page, 'Go on without it').click();
    await page.locator('.notices').getByText('Tomomech did not answer').waitFor();
    await page.unroute('**/api/**');
    await step(page, 'Report').click();
    await input('Author').press('Enter');
    await saved(({ report }) => report?.author).toBe('Test laboratory');
    await expect.poll(() => page.getByRole('alert').count()).toBe(0);
  });
});
