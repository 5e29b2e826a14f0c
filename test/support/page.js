// What a user does in the window, and what they would see there.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { interpolateViridis } from 'd3-scale-chromatic';
import { decode } from 'fast-png';

/** A real drop from the file manager, through the browser's own input path. */
export async function drop(page, ...files) {
  const session = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', {
      type,
      x: 500,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

export function button(page, name) {
  return page.getByRole('button', { name, exact: true });
}

/** The entry of a step, optionally only while it is in a state. */
export function step(page, title, state = '') {
  return page.locator(`nav [data-step="${title}"]${state && `[data-state="${state}"]`}`);
}

export async function type(page, label, text) {
  const input = page.getByRole('textbox', { name: label, exact: true });
  await input.fill(text);
  await input.press('Enter');
}

export function sliceCanvas(page, axis) {
  return page.getByRole('img', { name: `Slice across ${axis}` });
}

/** The 3D view, once it has finished drawing `none` (the grey values), `phases` or `field`. */
export async function drawn(page, overlay) {
  const canvas = page.locator(`canvas[data-drawn="${overlay}"]`);
  await canvas.waitFor();
  return canvas;
}

/** The colours that the screen shows. */
export async function pixelsOf(locator) {
  const { data, channels } = decode(await locator.screenshot());
  return Array.from({ length: data.length / channels }, (_, pixel) =>
    [0, 1, 2].map((channel) => data[pixel * channels + channel]),
  );
}

export function shareOf(pixels, matches) {
  return pixels.filter(matches).length / pixels.length;
}

export const isColoured = (pixel) => Math.max(...pixel) - Math.min(...pixel) > 40;
export const isLit = (pixel) => Math.max(...pixel) > 60;

const viridis = Array.from({ length: 64 }, (_, entry) =>
  [1, 3, 5].map((start) => parseInt(interpolateViridis(entry / 63).slice(start, start + 2), 16)),
);

/** Where on viridis, from 0 to 1, each pixel lies that has one of its colours in any light. */
export function viridisLevels(pixels) {
  const cosine = (left, right) =>
    (left[0] * right[0] + left[1] * right[1] + left[2] * right[2]) / Math.hypot(...left) / Math.hypot(...right);
  return pixels.filter(isColoured).flatMap((pixel) => {
    const likeness = viridis.map((colour) => cosine(pixel, colour));
    const best = Math.max(...likeness);
    return best > 0.995 ? [likeness.indexOf(best) / 63] : [];
  });
}

const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export async function seriousViolations(page) {
  await page.evaluate(axe);
  const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false, iframes: false }));
  return violations
    .filter(({ impact }) => ['serious', 'critical'].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** The engine processes of an application that run steps and solves. */
export function enginesOf(processId) {
  const children = readFileSync(`/proc/${processId}/task/${processId}/children`, 'utf8').split(' ').filter(Boolean);
  return children.map(Number).filter((child) => {
    try {
      return readFileSync(`/proc/${child}/cmdline`, 'utf8').includes('--supervised');
    } catch {
      return false;
    }
  });
}

/** Through the file picker of `tomomech serve`. */
export async function openPath(page, path) {
  await page.keyboard.press('Control+o');
  await page.getByRole('dialog').getByRole('listitem').first().waitFor();
  await type(page, 'Path', path);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}
