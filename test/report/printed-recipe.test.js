// The recipe in a report can be copied from the page.
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { printedRecipe } from '../../app/report/printed-recipe';

const loads = Array.from({ length: 6 }, (_, hole) => ({ region: `hole ${hole}`, force: [0, 0, '2 kN'] }));
const recipe = {
  scan: { path: `C:\\Scans\\${'Prüfung_2026\\'.repeat(12)}lug.tif` },
  report: { notes: 'A long remark: with # signs. '.repeat(8) },
  studies: [{ type: 'part', loads }],
};
const inYaml = Object.entries(recipe)
  .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`)
  .join('');

test.each([
  ['JSON on one line', JSON.stringify(recipe)],
  ['long lines of YAML', inYaml],
  ['a long comment', `# ${'word '.repeat(30)}\n${inYaml}`],
])('%s is folded to the page, and means the same', (_, text) => {
  const printed = printedRecipe(text);
  expect(Math.max(...printed.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
  expect(parse(printed)).toEqual(recipe);
});

test('a recipe that fits stays as it was typed, and a short comment outlasts folding', () => {
  const typed = '# Lot 7\nscan:   { path: lug.tif }\n';
  expect(printedRecipe(typed)).toBe(typed);
  expect(printedRecipe(`# Lot 7\n${inYaml}`)).toContain('# Lot 7');
});
