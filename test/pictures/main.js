// `npm run pictures`: takes the pictures of the README, the manual and the welcome page anew, from the examples.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/files.js';
import { openWindow } from '../support/hosts.js';
import { button, drawn, step } from '../support/page.js';

/** Each is of an example and one of its studies. `view` is the one to enlarge. */
const pictures = {
  workbench: { example: 'inspection', study: 'Pores', view: '3D', dark: true },
  'lug-crack': { example: 'breaking-lug', study: 'Crack growth', shows: 'crack', dark: true },
  crack: { example: 'crack', study: 'Crack growth', shows: 'crack', view: '3D' },
  'tutorial-lattice': { example: 'lattice-defects', view: '3D' },
  'tutorial-part': { example: 'lug' },
  'tutorial-porosity': { example: 'porous-casting', study: 'Pores' },
};

async function take(page, name, { example, study, view, shows = 'field', dark = false }) {
  await page.emulateMedia({ colorScheme: dark ? 'dark' : 'light' });
  await page.evaluate((body) => fetch('/api/example', { method: 'POST', body }), JSON.stringify({ id: example }));
  await step(page, 'Studies', 'done').waitFor({ timeout: 600_000 });
  const queue = page.getByRole('list', { name: 'Queue of studies' });
  if (study) await queue.getByRole('button', { name: study }).first().click();
  if (view) await button(page, `Enlarge the ${view} view`).click();
  await drawn(page, shows);
  await page.mouse.move(0, 0);
  await page.waitForTimeout(2500);
  await page.screenshot({ path: join(root, 'docs', `${name}.png`) });
  if (view) await button(page, 'Show all views').click();
  await button(page, 'Close project').click();
  await button(page, 'Open scan or project').waitFor();
}

async function drawExamples(page) {
  const folder = join(root, 'renderer/public/examples');
  mkdirSync(folder, { recursive: true });
  const sources = await page.locator('.examples img').evaluateAll((images) => images.map(({ src }) => src));
  for (const id of sources.map((source) => /([\w-]+)\.png$/.exec(source)[1])) {
    const picture = await page.request.get(new URL(`/api/examples/${id}/picture`, page.url()).href);
    if (!picture.ok()) throw new Error(await picture.text());
    writeFileSync(join(folder, `${id}.png`), await picture.body());
  }
}

const asked = process.argv.slice(2);
const isAsked = (name) => asked.length === 0 || asked.includes(name);
const { page, close } = await openWindow('chromium');
try {
  if (isAsked('welcome')) await drawExamples(page);
  for (const [name, picture] of Object.entries(pictures)) if (isAsked(name)) await take(page, name, picture);
} finally {
  await close();
}
