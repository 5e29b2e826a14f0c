// A vitest reporter that writes the recorded cases to docs/validation.md. The page is its own store: a section for each
// test file, and a row for each case. So a filtered run changes only the rows that it has measured.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const introduction = `# Validation

\`npm run validate\` writes this page, from the cases in \`test/validation\`. \`npm run validate -- NAME\` runs one file, and
keeps the other rows. A *recomputed* value comes from an independent calculation by the method of its source. Of a list
of values, a row shows the one that is furthest off.
`;
const heading = '| Case | Source | Expected | Ours | Tolerance | Holds |\n|---|---|---|---|---|---|';

const nameOf = (row) => row.split(' | ')[0];

function rowOf({ name, source, expected, ours, tolerance, holds }) {
  const cells = [name, source, expected, ours, tolerance, holds ? 'yes' : '**no**'];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
}

function readSections(page) {
  const sections = page.split(/^## /m).slice(1);
  return new Map(
    sections.map((section) => {
      const lines = section.split('\n');
      return [lines[0], lines.filter((line) => line.startsWith('|')).slice(2)];
    }),
  );
}

/**
 * `runs` has the `section`, the `cases`, and whether the run was `whole`, for each file. A whole run also removes the
 * rows that it no longer records. Sections are kept while `exists` knows them.
 */
export function updatePage(page, runs, exists) {
  const sections = readSections(page);
  for (const { section, cases, whole } of runs) {
    const rows = [...(whole ? [] : (sections.get(section) ?? [])), ...cases.map(rowOf)];
    sections.set(section, [...new Map(rows.map((row) => [nameOf(row), row])).values()]);
  }
  const kept = [...sections].filter(([section, rows]) => rows.length > 0 && exists(section));
  kept.sort(([left], [right]) => left.localeCompare(right, 'en'));
  return [introduction, ...kept.map(([section, rows]) => `## ${section}\n\n${heading}\n${rows.join('\n')}\n`)].join(
    '\n',
  );
}

export default class ValidationPage {
  onTestRunEnd(modules) {
    if (modules.length === 0) return;
    const folder = join(dirname(modules[0].moduleId), '../validation');
    const path = join(folder, '../../docs/validation.md');
    // A slow test in another folder may bear the name of a section, and records no cases.
    const recording = modules.filter(({ moduleId }) => basename(dirname(moduleId)) === 'validation');
    const runs = recording.map((module) => {
      const tests = [...module.children.allTests()];
      return {
        section: basename(module.moduleId, '.test.js'),
        cases: tests.flatMap((test) => test.meta().cases ?? []),
        whole: tests.length > 0 && tests.every((test) => test.result().state === 'passed'),
      };
    });
    const exists = (section) => existsSync(join(folder, `${section}.test.js`));
    writeFileSync(path, updatePage(existsSync(path) ? readFileSync(path, 'utf8') : '', runs, exists));
  }
}
