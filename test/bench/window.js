// How quickly the window answers, from an input event to the frame that shows its effect.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gyroid, writeProject } from '../support/cells.js';
import { data, hasData, noData, scratch } from '../support/files.js';
import { missing, openWindow, packageApplication } from '../support/hosts.js';
import { button, drawn, enginesOf, step } from '../support/page.js';
import { median, memoryOf, round, timed } from './measure.js';

/** Runs in the page. Returns the milliseconds of each change of a slice, or of the threshold. */
export async function timeChanges({ axis, threshold, oblique, stride = 9 }) {
  const { document, MutationObserver, KeyboardEvent, requestAnimationFrame } = globalThis;
  const canvas = document.querySelector(`canvas[aria-label="${oblique ? 'Oblique slice' : `Slice across ${axis}`}"]`);
  const slider = document.querySelector(
    `[aria-label="${threshold ? 'Threshold 1' : oblique ? 'Tilt' : `Slice ${axis}`}"]`,
  );
  const times = [];
  for (let change = 0; change < 25; change++) {
    const painted = new Promise((resolve) => {
      const observer = new MutationObserver(() => resolve(observer.disconnect()));
      observer.observe(canvas, { attributeFilter: [threshold ? 'data-tint' : 'data-slice'] });
    });
    const started = performance.now();
    if (!threshold) slider.value = 10 + stride * change;
    slider.dispatchEvent(threshold ? new KeyboardEvent('keydown', { key: 'ArrowRight' }) : new Event('input'));
    await painted;
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - started);
    await new Promise((resolve) => setTimeout(resolve, 60));
  }
  return times;
}

/** Runs in the page: counts the WebGL contexts and textures that are alive. */
function countGraphics() {
  const { HTMLCanvasElement, WebGL2RenderingContext } = globalThis;
  const textures = new Map();
  const after = ({ prototype }, name, note) => {
    const original = prototype[name];
    prototype[name] = function (...given) {
      const result = original.apply(this, given);
      note(this, result, ...given);
      return result;
    };
  };
  after(
    HTMLCanvasElement,
    'getContext',
    (_, context) =>
      context instanceof WebGL2RenderingContext && !textures.has(context) && textures.set(context, new Set()),
  );
  after(WebGL2RenderingContext, 'createTexture', (context, texture) => textures.get(context)?.add(texture));
  after(WebGL2RenderingContext, 'deleteTexture', (context, _, texture) => textures.get(context)?.delete(texture));
  globalThis.graphics = () => {
    for (const context of textures.keys()) if (context.isContextLost()) textures.delete(context);
    return `${textures.size}, ${[...textures.values()].reduce((total, own) => total + own.size, 0)}`;
  };
}

export function openProject(page, path) {
  return page.evaluate(
    (body) => fetch('/api/open', { method: 'POST', body }).then(() => null),
    JSON.stringify({ path }),
  );
}

async function slicesAndSolve({ page, processId }) {
  const project = join(scratch(), 'core.json');
  const phases = [
    { label: 0, material: 'void' },
    { label: 1, material: 'Cortical bone' },
  ];
  const scan = { path: data('scans/trabecular-core-495') };
  writeFileSync(
    project,
    JSON.stringify({
      scan,
      segment: { method: 'threshold', values: [77] },
      phases,
      grid: { boxel: 2 },
      studies: [{ type: 'stiffness' }],
    }),
  );
  await openProject(page, project);
  await step(page, 'Segment', 'done').click();
  await drawn(page, 'phases');
  const figures = {};
  const measure = async (name, change) => (figures[name] = round(median(await page.evaluate(timeChanges, change))));
  for (const axis of 'zyx') await measure(`slice across ${axis}, ms`, { axis });
  await measure('threshold preview, ms', { axis: 'z', threshold: true });

  await button(page, 'Run').click();
  await page.getByText(/Solving load case/).waitFor();
  const during = await page.evaluate(timeChanges, { axis: 'y' });
  Object.assign(figures, {
    'slice during a solve, ms': round(median(during)),
    'the slowest of those, ms': round(Math.max(...during)),
  });
  const { seconds } = await timed(async () => {
    await button(page, 'Cancel').click();
    await button(page, 'Cancel').waitFor({ state: 'detached' });
    while (enginesOf(processId).length > 0) await page.waitForTimeout(5);
  });
  return { ...figures, 'cancel, ms': round(1000 * seconds) };
}

/** Every third opening goes by the welcome page, which ends the 3D view and starts a new one. */
async function openings({ page, processId }) {
  const projects = [64, 65].map((n) => writeProject(scratch(), gyroid(n), ['void', 'Epoxy'], { name: `Gyroid ${n}` }));
  const session = await page.context().newCDPSession(page);
  await page.evaluate(countGraphics);
  const figures = {};
  for (let opening = 1; opening <= 30; opening++) {
    if (opening % 3 === 1) {
      await button(page, 'Close project').click();
      await button(page, 'Open scan or project').waitFor();
    }
    await openProject(page, projects[opening % 2]);
    await page
      .getByText(`${64 + (opening % 2)} × `)
      .first()
      .waitFor();
    await drawn(page, 'phases');
    if (![6, 18, 30].includes(opening)) continue;
    await page.waitForTimeout(1500);
    await session.send('HeapProfiler.collectGarbage');
    figures[`opening ${opening}: page heap, MB`] = round((await session.send('Runtime.getHeapUsage')).usedSize / 1e6);
    figures[`opening ${opening}: application, MB`] = round(memoryOf(processId) / 1e6);
    figures[`opening ${opening}: contexts, textures`] = await page.evaluate(() => globalThis.graphics());
  }
  return figures;
}

export async function benchWindow() {
  if (!hasData) return console.log(`${noData} The window was not measured.`);
  const rows = {};
  for (const host of ['chromium', 'electron']) {
    if (missing[host]) console.log(missing[host]);
    if (missing[host]) continue;
    if (host === 'electron') packageApplication();
    const window = await openWindow(host);
    try {
      const figures = { ...(await slicesAndSolve(window)), ...(await openings(window)) };
      for (const [name, value] of Object.entries(figures)) rows[name] = { ...rows[name], [host]: value };
      if (window.complaints.length > 0) throw new Error(window.complaints.join('\n'));
    } finally {
      await window.close();
    }
  }
  console.log('\nThe window on trabecular-core-495, with the phases overlaid; medians of 25; graphics in software');
  console.table(rows);
}
