// `npm run pictures`: takes the pictures of the README, the manual and the welcome page anew, from the examples.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { caseScan, hasCases, noCases, root, scratch } from '../support/files.js';
import { openWindow } from '../support/hosts.js';
import { button, drawn, step } from '../support/page.js';

/** The lug of the validation, which breaks through its flat defect. */
function grippedLug() {
  if (!hasCases) return console.warn(`${noCases} The picture of its lug stays as it is.`);
  const bore = (name, z) => ({ name, cylinder: { from: [2, 1, z], to: [2, 3, z], radius: 0.55 } });
  const recipe = {
    name: 'Lug with a flat defect (simulated)',
    scan: { path: caseScan('lug'), voxelSize: 0.05 },
    specimen: 'part',
    segment: { method: 'contrast' },
    regions: [bore('lower', 1.3), bore('upper', 5.9)],
    phases: [
      { label: 0, name: 'pore', material: 'void' },
      { label: 1, name: 'metal', material: { young: '114 GPa', poisson: 0.34, crackEnergy: '1 kJ/m²' } },
    ],
    studies: [{ type: 'fracture', fixtures: [{ region: 'lower' }, { region: 'upper', displacement: { z: 0.01 } }] }],
  };
  const path = join(scratch(), 'lug.json');
  writeFileSync(path, JSON.stringify(recipe));
  return path;
}

/** Each is of an example or a project, and one of its studies. `view` is the one to enlarge. */
const pictures = {
  workbench: { example: 'inspection', study: 'Pores', view: '3D', dark: true },
  'lug-crack': { project: grippedLug, shows: 'crack', dark: true },
  crack: { example: 'crack', study: 'Crack growth', shows: 'crack', view: '3D' },
  'tutorial-lattice': { example: 'lattice-defects', view: '3D' },
  'tutorial-part': { example: 'lug' },
  'tutorial-porosity': { example: 'porous-casting', study: 'Pores' },
};

async function take(page, name, { example, project, study, view, shows = 'field', dark = false }) {
  await page.emulateMedia({ colorScheme: dark ? 'dark' : 'light' });
  const path = project?.();
  if (!example && !path) return;
  const [route, body] = example ? ['example', { id: example }] : ['open', { path }];
  await page.evaluate(
    ([to, text]) => fetch(`/api/${to}`, { method: 'POST', body: text }),
    [route, JSON.stringify(body)],
  );
  if (path) await button(page, 'Run').click();
  await step(page, 'Studies', 'done').waitFor({ timeout: 600_000 });
  const queue = page.getByRole('list', { name: 'Queue of studies' });
  if (study) await queue.getByRole('button', { name: study }).first().click();
  if (view) await button(page, `Enlarge the ${view} view`).click();
  if (name === 'workbench') await button(page, 'Fold the table').click();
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
