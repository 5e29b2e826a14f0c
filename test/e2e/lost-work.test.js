import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { encode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { writeProject } from '../support/cells.js';
import { scratch } from '../support/files.js';
import { aluminium, formWindow, plate, recipeAt } from '../support/form-window.js';
import { missing } from '../support/hosts.js';
import { button, openPath, seriousViolations, step, type } from '../support/page.js';

describe.skipIf(missing.chromium)('the window loses no work', () => {
  let page;
  const window = formWindow((opened) => (page = opened));
  const { show, saved, input, choose, header } = window;
  const ownMaterials = () => JSON.parse(readFileSync(join(window.home, 'settings/materials.json'), 'utf8'));

  /** Whatever `act` does happens before the first of its changes has been saved. */
  async function whileSaving(act) {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await page.route('**/api/recipe', (route) => held.then(() => route.continue()), { times: 1 });
    await act();
    release();
  }

  test('a value that is left by a click on Add or Remove stays in its list', async () => {
    const segment = (steps) => ({ strain: { zz: '1 %' }, steps });
    await show('Studies', { studies: [{ type: 'load', path: [segment(20)] }] });
    await whileSaving(async () => {
      await input('Steps').fill('7');
      await button(page, 'Add a segment').click();
    });
    await saved(({ studies }) => studies[0].path).toEqual([segment(7), segment(7)]);
    await whileSaving(async () => {
      await page.getByRole('group', { name: 'Segment 2' }).getByRole('textbox', { name: 'Steps' }).fill('9');
      await button(page, 'Remove segment 1').click();
    });
    await saved(({ studies }) => studies[0].path).toEqual([segment(9)]);
  });

  test('two numbers of a crop outlast a slow save, and it shrinks only where it would pass the end', async () => {
    await show('Prepare', { prepare: [{ op: 'crop', from: [0, 0, 0], size: [8, 4, 8] }] });
    // The end is known once the scan has been read.
    await page.getByText('Result: 8 × 4 × 8').waitFor();
    await whileSaving(async () => {
      await type(page, 'From x', '3');
      await type(page, 'From y', '2');
    });
    await saved(({ prepare }) => prepare).toEqual([{ op: 'crop', from: [3, 2, 0], size: [5, 4, 8] }]);
  });

  test('a copy goes to the typed folder with its pictures, and overwrites no project of a dotted name', async () => {
    const [folder, elsewhere] = [scratch(), scratch()];
    writeFileSync(join(folder, 'mark.png'), encode({ width: 2, height: 2, data: new Uint8Array(16) }));
    writeFileSync(join(elsewhere, 'Core v1.2.yaml'), 'theirs');
    await show('Report', { report: { logo: 'mark.png', views: [{ path: 'mark.png' }] } }, { folder });
    await button(page, 'Save project as').click();
    await page.getByRole('dialog').getByRole('listitem').first().waitFor();
    await input('Path').fill(elsewhere);
    await type(page, 'File name', 'Core v1.2');
    await page.getByText('exists already').waitFor();
    expect(readFileSync(join(elsewhere, 'Core v1.2.yaml'), 'utf8')).toBe('theirs');
    await type(page, 'File name', 'Core v1.3');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    const picture = 'Core v1.3.pictures/mark.png';
    expect(recipeAt(join(elsewhere, 'Core v1.3.yaml')).report).toEqual({ logo: picture, views: [{ path: picture }] });
    expect(existsSync(join(elsewhere, picture))).toBe(true);
  });

  test('a note of one line gains a line that ends in a colon', async () => {
    const folder = dirname(writeProject(scratch(), plate, []));
    window.path = join(folder, 'noted.yaml');
    const scan = '{ path: cell.raw, raw: { size: [8, 8, 8], type: uint8 } }';
    writeFileSync(window.path, `scan: ${scan}\nsegment: { method: labels }\nreport:\n  notes: As received\n`);
    await window.open(window.path, 'Report');
    await input('Notes').fill('As received\nFindings:\nNone');
    await input('Notes').blur();
    await saved(({ report }) => report.notes).toBe('As received\nFindings:\nNone');
  });

  test('text that is being typed is called unsaved, and outlasts a reload', async () => {
    await show('Report');
    await input('Notes').fill('Half a thought');
    expect(await header()).toContain('Unsaved text');
    await page.reload();
    await step(page, 'Report').click();
    await page.getByRole('button', { name: /^Write the report/ }).click();
    await page.getByText('The text in “Notes” is not in the project yet.').waitFor();
    await page.keyboard.press('Escape');
    await button(page, 'Unsaved text').click();
    expect(await seriousViolations(page)).toEqual([]);
    await page.getByRole('button', { name: /^Notes Half a thought/ }).click();
    await expect.poll(() => input('Notes').inputValue()).toBe('Half a thought');
    await input('Notes').focus();
    await input('Notes').blur();
    await saved(({ report }) => report?.notes).toBe('Half a thought');
    await expect.poll(header).toContain('Saved');
  });

  test('it waits for its own project when another tab opens another', async () => {
    const first = await show('Report');
    const second = writeProject(scratch(), plate, ['void', aluminium], { name: 'Second' });
    await input('Notes').fill('Of the first');
    await page.request.post(new URL('/api/open', page.url()).href, { data: { path: second } });
    await page.getByRole('heading', { name: 'Second' }).waitFor();
    await step(page, 'Report').click();
    expect([await input('Notes').inputValue(), recipeAt(second).report]).toEqual(['', undefined]);
    await openPath(page, first);
    await step(page, 'Report').click();
    await expect.poll(() => input('Notes').inputValue()).toBe('Of the first');
    await button(page, 'Unsaved text').click();
    await button(page, 'Discard the text of Notes').click();
    await expect.poll(() => input('Notes').inputValue()).toBe('');
  });

  test('a saved material gets a name of its own, and is replaced or removed only when the user agrees', async () => {
    const enterOwn = async () => {
      await button(page, 'Change the material of phase 1').click();
      await button(page, 'Enter my own values').click();
    };
    await show('Materials');
    await enterOwn();
    await button(page, 'Save to my materials').click();
    await button(page, 'In your materials').waitFor();
    await type(page, "Young's modulus", '20');
    await button(page, 'Save to my materials').click();
    await button(page, 'Save as "My material 2"').click();
    await button(page, 'In your materials').waitFor();
    expect(ownMaterials()).toMatchObject([
      { name: 'My material 2', young: '20 GPa' },
      { name: 'My material', young: '10 GPa' },
    ]);
    await enterOwn();
    await saved(({ phases }) => phases[1].material.name).toBe('My material 3');
    await button(page, 'Change the material of phase 1').click();
    await button(page, 'Remove My material').click();
    await button(page, 'Cancel').click();
    expect(ownMaterials()).toHaveLength(2);
    await button(page, 'Remove My material').click();
    await button(page, 'Remove').click();
    await expect.poll(ownMaterials).toHaveLength(1);
    await button(page, 'Close').click();
  });

  test('a law that is chosen again has its hardening and its moduli back', async () => {
    const material = { ...aluminium, hardening: 500, voceHardening: { saturation: 80, rate: 12 } };
    await show('Materials', {}, { material });
    await choose('Law', 'Elastic');
    await choose('Law', 'Mooney–Rivlin');
    await saved(({ phases }) => phases[1].material).not.toHaveProperty('young');
    await choose('Law', 'Von Mises plasticity');
    await saved(({ phases }) => phases[1].material).toMatchObject(material);
  });

  test('a constant is called a starting value until the user has replaced it', async () => {
    const source = () => saved(({ phases }) => phases[1].material.source);
    await show('Materials');
    await choose('Law', 'Viscoplasticity');
    await type(page, 'Reference rate', '0.01');
    await source().toBe('Starting values: replace Rate exponent with yours');
    await page.getByText('still has made-up starting values for Rate exponent').waitFor();
    await choose('Add a term', 'Voce hardening');
    await type(page, 'Rate exponent', '0.1');
    await type(page, 'Saturation Q', '60');
    await source().toBe('Starting values: replace Voce hardening with yours');
    await type(page, 'Rate b', '9');
    await source().toBe('Your own values');
    expect(window.complaints.filter((text) => !/WebGL/i.test(text))).toEqual([]);
  });
});
