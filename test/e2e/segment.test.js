// The Segment step: its model, its doubts, and what is drawn by hand.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { cell, randomFrom, writeNrrd, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, openPath, seriousViolations, sliceCanvas, step } from '../support/page.js';
import { ball, box, cropped, Phantom, rod, without } from '../support/solids.js';

describe.skipIf(missing.chromium)('the Segment step', () => {
  let window, page;
  const fractions = () => page.getByRole('list', { name: 'Phase fractions' }).innerText();
  const porosity = async () => Number(/pore label 0\s+([\d.]+) %/.exec(await fractions())?.[1]);
  const saved = (name) => parse(readFileSync(join(window.home, `projects/${name}.yaml`), 'utf8'));

  async function open(path) {
    await openPath(page, path);
    await step(page, 'Segment').click();
    await page.getByRole('list', { name: 'Phase fractions' }).getByRole('listitem').first().waitFor();
  }

  /** Through places in voxels, on a square slice across z of this side. */
  async function drag(side, ...places) {
    const { x, y, width, height } = await sliceCanvas(page, 'z').boundingBox();
    const scale = Math.min(width - 12, height - 28) / side;
    const [first, ...rest] = places.map(([across, down]) => [
      x + width / 2 + scale * (across - side / 2),
      y + (height - 22) / 2 + scale * (down - side / 2),
    ]);
    await page.mouse.move(...first);
    await page.mouse.down();
    for (const point of rest) await page.mouse.move(...point, { steps: 4 });
    await page.mouse.up();
  }

  beforeAll(async () => ({ page } = window = await openWindow('chromium')));
  afterEach(() => expect(window.complaints).toEqual([]));
  afterAll(() => window?.close());

  test('shows the model of a part, and one click marks its cavity as designed', async () => {
    const part = new Phantom([56, 56, 40], without(box(22, 22, 16), ball(8)));
    await open(writeNrrd(join(scratch(), 'part.nrrd'), await part.scan(), 0.1));
    expect(await page.getByRole('region', { name: 'Model of the scan' }).innerText()).toMatch(
      /air 10\d\d\d; solid \d+\s+Image quality\s+blur 0\.\d+ voxels/,
    );
    expect(await page.getByLabel('Specimen', { exact: true }).inputValue()).toBe('part');
    expect(await porosity()).toBeCloseTo((100 * 4.19 * 8 ** 3) / (44 * 44 * 32), 0);
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByText('Surface and inner box').click();
    await button(page, 'Mark a designed cavity').click();
    await drag(56, [28, 28]);
    await expect.poll(porosity).toBe(0);
    await step(page, 'Segment', 'done').waitFor();
  });

  test('paints, fills and erases, and Undo takes each back', async () => {
    await page.getByText('Edit by hand').click();
    await button(page, 'Paint').click();
    await drag(56, [12, 12], [42, 12]);
    // A capsule of radius 3 and length 30.
    await expect.poll(porosity).toBeCloseTo((100 * Math.PI * (9 * 30 + 36)) / (44 * 44 * 32 - 4.19 * 8 ** 3), 0);
    const painted = await porosity();
    await button(page, 'Fill').click();
    await page.getByLabel('With phase', { exact: true }).selectOption('solid');
    await drag(56, [27, 12]);
    await expect.poll(porosity).toBe(0);
    await button(page, 'Undo').click();
    await expect.poll(porosity).toBe(painted);
    await button(page, 'Erase').click();
    await drag(56, [12, 12], [27, 12]);
    await expect.poll(porosity).toBeLessThan(0.6 * painted);
  });

  test('draws a box, a ball and an outline, and combines them', async () => {
    await page.getByText('Regions', { exact: true }).click();
    await button(page, 'Add a region: box').click();
    await drag(56, [10, 15], [30, 40]);
    await expect
      .poll(() => saved('part').regions?.[0])
      .toEqual({ name: 'box 1', box: { from: [1, 1.5, 0], to: [3, 4, 4] } });
    await drag(56, [30, 25], [36, 25]);
    await expect.poll(() => saved('part').regions[0].box.to).toEqual([3.6, 4, 4]);
    await button(page, 'Add a region: ball').click();
    await drag(56, [30, 30], [38, 36]);
    await expect.poll(() => saved('part').regions[1]?.ball.radius).toBeCloseTo(1, 1);
    await button(page, 'Add a region: outline').click();
    await drag(56, [10, 10], [40, 10], [40, 40]);
    await expect.poll(() => saved('part').regions[2]?.outline.contours[0].at).toBe(2.05);
    await button(page, 'Combination').click();
    await page.getByLabel('Takes', { exact: true }).selectOption('difference');
    await expect
      .poll(() => saved('part').regions[3])
      .toEqual({ name: 'combination 1', difference: ['ball 1', 'outline 1'] });
    await button(page, 'Remove ball 1').click();
    await page.getByText('The region "ball 1" is used by the region "combination 1"').waitFor();
    expect(await seriousViolations(page)).toEqual([]);
  });

  test('asks whether a dark phase is a polymer, and takes the answer', async () => {
    const phantom = new Phantom([56, 56, 32], rod(27), 0.35);
    phantom.replace(phantom.scatter(randomFrom(5), rod(27), { wanted: 7000, radii: [2.5, 4], skin: 0, gap: 2 }), 1);
    await open(writeNrrd(join(scratch(), 'crop.nrrd'), cropped(await phantom.scan(), [11, 11, 0], [34, 34, 32]), 0.1));
    await expect.poll(() => step(page, 'Segment').innerText()).toContain('In doubt');
    expect(await porosity()).toBe(0);
    await button(page, 'The dark phase is empty').click();
    await expect.poll(porosity).toBeGreaterThan(80);
    await step(page, 'Segment', 'done').waitFor();
  });

  test('adds a phase between two, which keep their names', async () => {
    const phases = [
      { label: 0, name: 'pore', material: 'void' },
      { label: 1, name: 'glass' },
    ];
    const layers = cell([60, 20, 20], (x, y, z) => (x < 20 ? 20 : x < 28 ? 110 : 200) + ((7 * y + 3 * z + x) % 9));
    await open(writeProject(scratch(), layers, [], { segment: { method: 'threshold', values: [70] }, phases }));
    await button(page, 'Add phase').click();
    await expect
      .poll(fractions)
      .toMatch(/pore label 0\s+33.33 %\s+phase 1 label 1\s+13.33 %\s+glass label 2\s+53.33 %/);
    await button(page, 'Remove phase').click();
    await expect.poll(fractions).toMatch(/pore label 0\s+33.33 %\s+glass label 1\s+66.67 %/);
  });
});
