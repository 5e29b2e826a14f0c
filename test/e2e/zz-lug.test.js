import { test, expect } from 'vitest';
import { openWindow } from '../support/hosts.js';
import { button, drawn, openPath, step } from '../support/page.js';
test('x', async () => {
  const w = await openWindow('chromium');
  const { page } = w;
  await page.setViewportSize({ width: 1440, height: 900 });
  await openPath(page, '/tmp/w/j/lugw.yaml');
  await step(page, 'Studies').click();
  await drawn(page, 'phases').catch(() => 0);
  await button(page, 'Run')
    .click()
    .catch(() => 0);
  await step(page, 'Studies', 'done').waitFor({ timeout: 200000 });
  await drawn(page, 'crack');
  await page
    .getByText('Load factor')
    .first()
    .evaluate((e) => {
      e.scrollIntoView({ block: 'start' });
      e.closest('.content').scrollTop -= 70;
    });
  await page.waitForTimeout(2000);
  await page.screenshot({ path: '/tmp/w/c.png' });
  console.log(
    await page.getByRole('button').evaluateAll((b) =>
      b
        .map((x) => x.ariaLabel)
        .filter(Boolean)
        .join('; '),
    ),
  );
  await page
    .getByRole('button', { name: /(Enlarge|Maxim).*3D/ })
    .click({ timeout: 2000 })
    .catch(() => 0);
  await page.waitForTimeout(3000);
  await page.screenshot({ path: '/tmp/w/b.png' });
  expect(w.complaints).toEqual([]);
  await w.close();
}, 280000);
