import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from 'fast-png';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { cell, sphere, writeNrrd, writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import {
  button,
  drawn,
  drop,
  isColoured,
  isLit,
  openPath,
  pixelsOf,
  seriousViolations,
  shareOf,
  sliceCanvas,
  step,
  type,
} from '../support/page.js';
import { cylinderScan } from '../support/phantoms.js';

const metal = { young: 1000, poisson: 0.3, yieldStress: 50 };

describe.skipIf(missing.chromium)('the views', () => {
  let window, page;
  const probe = () => page.getByRole('group', { name: 'Probe' }).innerText();
  const fractions = () => page.getByRole('list', { name: 'Phase fractions' }).innerText();
  const coloured = async (overlay) => shareOf(await pixelsOf(await drawn(page, overlay)), isColoured);

  async function open(path) {
    if (await button(page, 'Close project').isVisible()) await button(page, 'Close project').click();
    await button(page, 'Open scan or project').waitFor();
    await openPath(page, path);
    await step(page, 'Segment', 'done').or(step(page, 'Segment').getByText('In doubt')).waitFor();
  }

  async function dragOver(locator, from, to) {
    const { x, y, width, height } = await locator.boundingBox();
    await page.mouse.move(x + from[0] * width, y + from[1] * height);
    await page.mouse.down();
    await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 3 });
  }

  beforeAll(async () => ({ page } = window = await openWindow('chromium')));
  afterEach(() => expect(window.complaints).toEqual([]));
  afterAll(() => window?.close());

  test('a volume of 2049 × 16 × 16 is drawn from a labelled reduced copy', async () => {
    await open(
      writeNrrd(
        join(scratch(), 'rod.nrrd'),
        cell([2049, 16, 16], (x) => Number(x % 200 > 20)),
      ),
    );
    await step(page, 'Segment').click();
    expect(await coloured('phases')).toBeGreaterThan(0.002);
    expect(await page.getByText(/Reduced to/).innerText()).toBe('Reduced to 683 × 16 × 16');
  });

  test('a scan looks the same at 1 µm and at 1 mm', async () => {
    const shares = [];
    for (const voxelSize of ['1 um', '1 mm']) {
      await open(writeProject(scratch(), sphere(32, 0.45), ['void', metal], { voxelSize }));
      shares.push(await coloured('phases'));
    }
    expect(shares[0]).toBeGreaterThan(0.05);
    expect(shares[1]).toBeCloseTo(shares[0], 3);
  });

  test('the keys alone lead the probe to a marked voxel, and measure the way', async () => {
    const marked = cell([5, 7, 11], (...place) => 9 * (String(place) === '1,4,8'));
    const phases = [
      { label: 0, material: 'void' },
      { label: 9, name: 'solid' },
    ];
    await open(writeProject(scratch(), marked, [], { voxelSize: 0.002, phases }));
    await sliceCanvas(page, 'y').focus();
    for (const key of ['PageUp', 'm', 'ArrowLeft', 'ArrowUp', 'ArrowUp', 'ArrowUp']) await page.keyboard.press(key);
    await expect.poll(probe).toMatch(/Voxel 1, 4, 8\s+grey 9 · solid/);
    // 2 µm times √(1 + 9).
    expect(await sliceCanvas(page, 'y').getAttribute('aria-label')).toContain('ruler 6.32 µm');
    for (const axis of 'xyz')
      expect(
        shareOf(await pixelsOf(sliceCanvas(page, axis)), (pixel) => pixel.every((value) => value === 255)),
      ).toBeGreaterThan(0.002);
  });

  test('a dragged threshold changes the fractions and the overlay before it is let go', async () => {
    const phases = [{ label: 0, name: 'pore', material: 'void' }, { label: 1 }];
    await open(
      writeProject(
        scratch(),
        cell([100, 60, 4], (x) => x),
        [],
        { segment: { method: 'otsu' }, phases },
      ),
    );
    await step(page, 'Segment').click();
    const orange = async () => shareOf(await pixelsOf(sliceCanvas(page, 'z')), ([red, , blue]) => red > blue + 40);
    await expect.poll(fractions).toMatch(/pore label 0\s+50 %/);
    await expect.poll(orange).toBeGreaterThan(0.2);
    const before = await orange();
    await dragOver(page.getByRole('img', { name: /Histogram/ }), [0.5, 0.5], [0.8, 0.5]);
    await expect.poll(fractions).toMatch(/pore label 0\s+80 %/);
    expect((await orange()) / before).toBeCloseTo(20 / 50, 1);
    await page.mouse.up();
    // A ramp has no valley for a threshold, so the step is in doubt.
    await expect.poll(() => page.locator('body').innerText()).toMatch(/The threshold (79|80)[\d.]* splits one peak/);
  });

  test('a box dragged on a slice crops the scan', async () => {
    await step(page, 'Prepare').click();
    await page.getByRole('button', { name: /^Crop/ }).click();
    await page.getByText('Drag a box on any slice').waitFor();
    const isYellow = ([red, green, blue]) => red > 230 && green > 190 && blue < 110;
    const edgesIn3D = async () =>
      shareOf(await pixelsOf(page.getByRole('img', { name: 'The specimen in 3D' })), isYellow);
    await expect.poll(edgesIn3D).toBeGreaterThan(0);
    const whole = await edgesIn3D();
    await dragOver(sliceCanvas(page, 'z'), [0.5, 0.2], [0.999, 0.6]);
    await page.mouse.up();
    await expect.poll(async () => (await edgesIn3D()) / whole).toBeLessThan(0.8);
    expect(await edgesIn3D()).toBeGreaterThan(0);
    await expect.poll(() => page.getByText(/^Result:/).innerText()).toMatch(/Result: 50 × \d\d × 4 voxels/);
    await step(page, 'Segment').click();
    await expect.poll(fractions).toMatch(/pore label 0\s+60 %/);
  });

  test('a scan is cropped and binned while it is read', async () => {
    await open(writeNrrd(join(scratch(), 'large.nrrd'), sphere(24, 0.4), 0.002));
    await page.getByText('Read only a part').click();
    await type(page, 'Size x', '16');
    await type(page, 'Bin while reading', '2');
    await expect.poll(() => step(page, 'Scan').innerText()).toContain('8 × 12 × 12');
    await page.getByRole('cell', { name: '32 × 48 × 48 µm' }).waitFor();
    await type(page, 'From y', '4');
    await expect.poll(() => step(page, 'Scan').innerText()).toContain('8 × 10 × 12');
  });

  test('a folder of two series asks which, and a single slice offers its stack', async () => {
    const folder = scratch();
    for (let z = 0; z < 9; z++) {
      const data = sphere(12, 0.4).values.subarray(144 * z, 144 * (z + 1));
      writeFileSync(
        join(folder, `${z < 5 ? 'left' : 'right'}${z}.png`),
        encode({ width: 12, height: 12, channels: 1, data }),
      );
    }
    await drop(page, folder);
    await page.getByLabel('Series', { exact: true }).selectOption({ label: 'right#.png (4 files)' });
    await page.getByRole('cell', { name: '12 × 12 × 4, uint8' }).waitFor();
    await open(join(folder, 'left3.png'));
    await button(page, 'Open the whole stack').click();
    await expect.poll(() => page.getByRole('table').first().innerText()).toContain('12 × 12 × 5, uint8');
  });

  test('a new load changes the field and the safety factor without a solve', async () => {
    await open(
      writeProject(
        scratch(),
        cell([12, 12, 12], () => 0),
        [metal],
      ),
    );
    await page.keyboard.press('Control+Enter');
    await expect.poll(probe).toContain('1 MPa');
    await page.getByLabel('Kind of load').selectOption('stress');
    await type(page, 'Stress', '20');
    await expect.poll(probe).toContain('20 MPa');
    expect(await page.locator('dl').last().innerText()).toMatch(/Safety factor\s+2\.5/);
    await page.getByLabel('Load step').fill('4');
    await expect.poll(probe).toContain('10 MPa');
  });

  test('clipping, a level, a deformed surface and a hidden phase each change the 3D view', async () => {
    await open(writeProject(scratch(), sphere(24, 0.55), ['void', metal]));
    await button(page, 'Run').click();
    const whole = await coloured('field');
    await button(page, '3D options').click();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByLabel('Only above').fill('0.8');
    await expect.poll(() => coloured('field')).toBeLessThan(0.6 * whole);
    await page.getByLabel('Only above').fill('0');
    await page.getByLabel('Deform').fill('15');
    await page.getByText(/Deformed ×/).waitFor();
    await expect.poll(() => coloured('field')).toBeGreaterThan(1.02 * whole);
    await button(page, 'Volume').click();
    await page.getByLabel('Clip z from').focus();
    for (let press = 0; press < 7; press++) await page.keyboard.press('PageUp');
    await expect.poll(() => coloured('field')).toBeLessThan(0.7 * whole);
    await page.getByLabel('phase 1').uncheck();
    await expect.poll(() => coloured('field')).toBe(0);
    await page.keyboard.press('Escape');
  });

  test('boxels are drawn with their normals, and the views can be saved as a picture', async () => {
    await open(
      writeProject(scratch(), sphere(32, 0.35), [metal, { young: 9000, poisson: 0.2 }], { grid: { boxel: 4 } }),
    );
    const white = async () => shareOf(await pixelsOf(sliceCanvas(page, 'z')), (pixel) => Math.min(...pixel) > 225);
    await drawn(page, 'phases');
    const before = await white();
    await page.getByText(/8 × 8 × 8 boxels, [\d.]+ kB/).click();
    await expect.poll(white).toBeGreaterThan(before + 0.001);
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Save a picture').click()]);
    const { data, width, channels } = decode(readFileSync(await download.path()));
    const inVolumeView = (170 * width + Math.round(0.72 * width)) * channels;
    expect(isColoured([...data.subarray(inVolumeView, inVolumeView + 3)])).toBe(true);
  });

  test('a material of your own is offered in the next project', async () => {
    await step(page, 'Materials').click();
    await type(page.getByRole('region', { name: 'Phase phase 1' }), 'Name', 'Lot <b>7</b>');
    await page.getByText('Lot <b>7</b>').waitFor();
    await button(page, 'Save to my materials').last().click();
    await button(page, 'In your materials').waitFor();
    await drop(page, writeNrrd(join(scratch(), 'next.nrrd'), sphere(8, 0.4)));
    await step(page, 'Materials', 'todo').click();
    await button(page, 'Choose a material').click();
    expect(await page.getByRole('button', { name: /^Lot <b>7/ }).innerText()).toContain('E = 9000 MPa');
    await button(page, 'Close').click();
  });

  test('a specimen in air is masked, and its field is shown on the box inside it', async () => {
    const scan = cylinderScan({ size: [64, 64, 32], radius: 26, balls: [{ grey: 0, share: 0.05, radii: [3, 5] }] });
    await open(writeNrrd(join(scratch(), 'core.nrrd'), scan));
    await step(page, 'Segment').click();
    await expect.poll(fractions).toMatch(/pore label 0\s+[45]\.\d+ %/);
    await step(page, 'Materials').click();
    await button(page, 'Choose a material').click();
    await page.getByRole('button', { name: /^Quartz/ }).click();
    await button(page, 'Run the studies').click();
    expect(await coloured('field')).toBeGreaterThan(0.05);
    await page.getByText(/largest box inside the specimen/).waitFor();
    await page.getByLabel('Slice x').fill('1');
    await expect.poll(probe).toContain('outside the specimen · carries nothing');
  });

  test('two painted strokes segment a scan, and a clean-up follows', async () => {
    await open(
      writeNrrd(
        join(scratch(), 'halves.nrrd'),
        cell([80, 50, 6], (x, y, z) => (x < 20 ? 30 : 160) + ((7 * x + 3 * y + z) % 20)),
      ),
    );
    await step(page, 'Segment').click();
    await page.getByLabel('Specimen', { exact: true }).selectOption('none');
    await page.getByLabel('Method', { exact: true }).selectOption('classifier');
    for (const [name, across] of [
      ['Paint pore', 0.12],
      ['Paint solid', 0.7],
    ]) {
      await button(page, name).click();
      await dragOver(sliceCanvas(page, 'z'), [across, 0.3], [across, 0.6]);
      await page.mouse.up();
    }
    await expect.poll(() => step(page, 'Segment').innerText()).toContain('25 % empty');
    await page.getByText('Clean-up and partial volumes').click();
    await page.getByRole('button', { name: /^Merge/ }).click();
    await expect.poll(() => step(page, 'Segment').innerText()).toContain('100 % empty');
    expect(await seriousViolations(page)).toEqual([]);
  });
});

test.skipIf(missing.chromium)('without WebGL, the slices work and the 3D view says why', async () => {
  const scan = writeNrrd(join(scratch(), 'ball.nrrd'), sphere(16, 0.4));
  const { page, complaints, close } = await openWindow('chromium', { words: [scan], flags: ['--disable-3d-apis'] });
  try {
    await page.getByText('The 3D view needs WebGL 2').waitFor();
    await expect.poll(async () => shareOf(await pixelsOf(sliceCanvas(page, 'z')), isLit)).toBeGreaterThan(0.2);
    expect(complaints).toEqual([]);
  } finally {
    await close();
  }
});
