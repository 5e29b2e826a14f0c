// The window on a scan of 1024³ voxels: from its opening to the first pictures, and how quickly its slices follow.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/files.js';
import { missing, openWindow } from '../support/hosts.js';
import { button, drawn, sliceCanvas, step } from '../support/page.js';
import { median, round } from './measure.js';
import { writeSlices } from './scale.js';
import { openProject, timeChanges } from './window.js';

export async function benchLargeWindow({ threads }) {
  if (missing.chromium) return console.log(missing.chromium);
  const folder = scratch();
  await writeSlices(join(folder, 'slices'), 'lug', threads);
  const { page, close, complaints } = await openWindow('chromium');
  try {
    const started = performance.now();
    const secondsTo = (locator) => locator.waitFor().then(() => (performance.now() - started) / 1000);
    // The desktop opens a dropped folder in place, as this does.
    await openProject(page, join(folder, 'slices'));
    const [look, imported, picture] = await Promise.all([
      secondsTo(page.getByRole('img', { name: 'A first slice' })),
      secondsTo(
        page.getByRole('cell', { name: 'Grey values' }).or(page.getByRole('rowheader', { name: 'Grey values' })),
      ),
      secondsTo(page.locator('canvas[data-drawn]')),
    ]);
    const figures = {
      'first slice, s (target 3)': round(look),
      'import, s': round(imported),
      'first 3D picture after it, s (target 5)': round(picture - imported),
    };
    await step(page, 'Segment')
      .getByText(/empty|doubt/)
      .waitFor({ timeout: 600_000 });
    await step(page, 'Segment').click();
    await drawn(page, 'phases');
    for (const axis of 'zyx') {
      await sliceCanvas(page, axis).waitFor();
      figures[`slice across ${axis}, ms (target 50)`] = round(median(await page.evaluate(timeChanges, { axis })));
    }
    const scrolled = await page.evaluate(timeChanges, { axis: 'x', stride: 1 });
    figures['the next slice across x, ms (target 50)'] = round(median(scrolled));
    await button(page, 'Slice options').click();
    await page.getByLabel('A slice at any angle').check();
    await page.keyboard.press('Escape');
    await page.locator('canvas[aria-label="Oblique slice"][data-slice]').waitFor();
    figures['oblique slice, ms (target 150)'] = round(
      median(await page.evaluate(timeChanges, { oblique: true, stride: 3 })),
    );
    if (complaints.length > 0) throw new Error(complaints.join('\n'));
    console.log(
      '\nThe window on 1024 TIFF slices of a simulated lug; slices with their phases, medians of 25; graphics in software',
    );
    console.table(figures);
  } finally {
    await close();
    rmSync(folder, { recursive: true });
  }
}
