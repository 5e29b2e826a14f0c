// Each job goes from a dropped scan to its PDF in at most eight clicks, besides typed values.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { writeNrrd } from '../support/cells.js';
import { binaryStl, boxFacets } from '../support/designs.js';
import { scratch } from '../support/files.js';
import { missing, openWindow, packageApplication } from '../support/hosts.js';
import { greyScan } from '../support/notches.js';
import { button, drop, seriousViolations, sliceCanvas, step, type } from '../support/page.js';
import { ballsIn } from '../support/particles.js';

/** A block of 28 × 20 × 48 voxels in air, with a pore of radius 4 in its middle. */
const block = () =>
  greyScan([44, 36, 64], (x, y, z) =>
    Math.min(
      14 - Math.abs(x - 22),
      10 - Math.abs(y - 18),
      24 - Math.abs(z - 32),
      Math.hypot(x - 22, y - 18, z - 32) - 4,
    ),
  );
const porousCube = () => greyScan([24, 24, 24], (x, y, z) => Math.hypot(x - 12, y - 12, z - 12) - 7);
const beads = () =>
  ballsIn(
    [48, 32, 32],
    [15, 33].map((x) => ({ centre: [x, 16, 16], radius: 10 })),
  );

describe.each(['chromium', 'electron'])('the jobs in %s', (host) => {
  if (missing[host]) return void test.skipIf(true)(missing[host], () => undefined);
  let window, page, clicks;
  const inChromium = test.runIf(host === 'chromium');
  const click = (target, options) => (clicks++, target.click(options));
  const figure = (label) => page.locator('dl > div').filter({ hasText: label }).first().locator('.value').innerText();

  async function start(job, scan, name = job) {
    clicks = 0;
    await drop(page, writeNrrd(join(scratch(), `${name.replaceAll(',', '')}.nrrd`), scan));
    await page.getByRole('heading', { level: 1, name: name.replaceAll(',', '') }).waitFor();
    await click(page.getByRole('region', { name: 'Jobs' }).getByRole('button', { name: new RegExp(`^${job}`) }));
    await page.getByRole('region', { name: 'Job', exact: true }).waitFor();
    await type(page, 'Voxel size', '50');
  }
  async function choose(material) {
    await click(button(page, 'Choose the material of solid'));
    await click(page.getByRole('dialog').getByRole('button', { name: material }));
  }
  async function finish() {
    await page
      .getByRole('list', { name: 'Queue of studies' })
      .getByText(/Checking|Cannot run/)
      .first()
      .waitFor({ state: 'detached' });
    await click(button(page, 'Run and write the report'));
    await button(page, 'Save the PDF').waitFor();
    expect(await seriousViolations(page)).toEqual([]);
    expect(
      readFileSync(await savePdf())
        .subarray(0, 5)
        .toString(),
    ).toBe('%PDF-');
    expect(clicks).toBeLessThanOrEqual(8);
  }
  async function savePdf() {
    if (host === 'chromium')
      return (await Promise.all([page.waitForEvent('download'), click(button(page, 'Save the PDF'))]))[0].path();
    const path = join(scratch(), 'report.pdf');
    await window.inMain(({ session }, to) => {
      globalThis.saved = new Promise((resolve) =>
        session.defaultSession.once(
          'will-download',
          (_, item) => (item.setSavePath(to), item.once('done', () => resolve(null))),
        ),
      );
    }, path);
    await click(button(page, 'Save the PDF'));
    await window.inMain(() => globalThis.saved);
    return path;
  }

  beforeAll(async () => {
    if (host === 'electron') packageApplication();
    ({ page } = window = await openWindow(host));
  });
  afterEach(() => {
    expect(window.complaints).toEqual([]);
  });
  afterAll(() => window?.close());

  test('defects need no material', async () => {
    await start('Inspect for defects', block());
    expect(await button(page, 'Choose the material of solid').count()).toBe(0);
    await finish();
    const porosity = (100 * (4 / 3) * Math.PI * 4 ** 3) / (28 * 20 * 48);
    expect(parseFloat(await figure('Porosity')) / porosity).toBeCloseTo(1, 1);
  });

  inChromium('a second job leaves the specimen of the first alone, and a change of mind gives it back', async () => {
    const choose = async (job) => {
      await step(page, 'Scan').click();
      await page.getByRole('button', { name: new RegExp(`^${job}`) }).click();
      await page.getByRole('region', { name: 'Job', exact: true }).waitFor();
    };
    await start('Particles, fibres and flow', block(), 'changed');
    await page.getByText('the specimen is no longer a part').waitFor();
    await choose('Inspect for defects');
    await finish();
    const porosity = await figure('Porosity');
    expect(parseFloat(porosity)).toBeLessThan(1.5);
    await choose('Particles');
    await finish();
    await page.getByRole('list', { name: 'Queue of studies' }).getByText('Pores and inclusions').click();
    expect(await figure('Porosity')).toBe(porosity);
  });

  inChromium('a part is compared with its design', async () => {
    const design = join(scratch(), 'block.stl');
    writeFileSync(design, binaryStl(boxFacets([0, 0, 0], [1.4, 1, 2.4])));
    await start('Compare with a design', block());
    await type(page, 'Design file', design);
    await finish();
  });

  inChromium('holding and pulling a part takes a click on each end', async () => {
    await start('Load the part', block());
    await choose(/^Ti-6Al-4V/);
    const { width, height } = await sliceCanvas(page, 'y').boundingBox();
    for (const [asked, z] of [
      ['held', 9],
      ['loaded', 55],
    ]) {
      await page.getByText(`bore, where the part is ${asked}`).waitFor();
      await click(sliceCanvas(page, 'y'), { position: { x: width / 2, y: 3 + (height - 28) * (1 - z / 64) } });
    }
    await page.getByRole('group', { name: 'Load 1' }).waitFor();
    await finish();
  });

  test('properties, and their template on the next scan', async () => {
    await start('Properties of the material', porousCube());
    await choose(/^Ti-6Al-4V/);
    await click(page.getByRole('checkbox', { name: 'Conductivity' }));
    await finish();
    await page.getByText('Save this setup as a template').click();
    await type(page, 'Name of the template', 'Lot <b>7</b>');
    await page.getByText('is offered beside the jobs').waitFor();
    await start('Lot <b>7</b>', porousCube(), 'next');
    await page.getByText('solid: Ti-6Al-4V').waitFor();
    await finish();
    expect(await page.getByRole('list', { name: 'Queue of studies' }).innerText()).toMatch(
      /Stiffness.*Solved.*Conductivity.*Solved/s,
    );
  });

  inChromium('yield and cracks ask for the toughness', async () => {
    await start('Yield and cracks', porousCube());
    await choose(/^Ti-6Al-4V/);
    await type(page, 'Toughness', '50');
    await finish();
    await page.getByRole('list', { name: 'Queue of studies' }).getByText('Crack growth').click();
    await page.getByText(/lies above the yield stress of 830 MPa/).waitFor();
  });

  inChromium('touching beads are counted, and the flow between them is solved', async () => {
    await start('Particles, fibres and flow', beads());
    await click(page.getByRole('checkbox', { name: 'Permeability' }));
    await page.getByRole('list', { name: 'Queue of studies' }).getByText('Permeability').waitFor();
    await finish();
    expect(await figure('Permeability')).toMatch(/darcy/);
  });
});
