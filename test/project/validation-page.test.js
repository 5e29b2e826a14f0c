import { expect, test } from 'vitest';
import { updatePage } from '../support/validation-page.js';

const measured = (name, ours, holds = true) => ({
  name,
  source: 'A paper',
  expected: '1',
  ours,
  tolerance: '1 %',
  holds,
});
const rowsOf = (page) => page.match(/^(## .*|\| (?!Case).*)$/gm);
const always = () => true;

test('a filtered run changes only its own cases, and a whole one drops those that are gone', () => {
  const bars = { section: 'bars', cases: [measured('a | b', '1'), measured('c', '1')], whole: true };
  const first = updatePage('', [{ section: 'rods', cases: [measured('d', '1')], whole: true }, bars], always);
  const again = { section: 'bars', cases: [measured('a | b', '2', false)] };
  const rows = [
    '## bars',
    '| a \\| b | A paper | 1 | 2 | 1 % | **no** |',
    '| c | A paper | 1 | 1 | 1 % | yes |',
    '## rods',
    '| d | A paper | 1 | 1 | 1 % | yes |',
  ];
  expect(rowsOf(updatePage(first, [again], always))).toEqual(rows);
  expect(rowsOf(updatePage(first, [{ ...again, whole: true }], (section) => section === 'bars'))).toEqual(
    rows.slice(0, 2),
  );
});
