import { readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { setAt } from '../../app/common/input-path';
import { loadProject, parseProject, recipeText } from '../../app/project/project-file';
import { StepCache } from '../../app/project/step-cache';
import { decodeText } from '../../app/system/text';
import { scratch } from '../support/files.js';

const text = `# Part 7
scan:
  path: Prüfung 1.tif
  voxelSize: 2,5 µm # from the log
phases:
  - {label: 1, name: 6061, material: {young: 70 GPa, poisson: 0.3}}
`;

test.each([
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${text}`)],
  ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(text, 'utf16le').swap16()],
  ['Windows-1252 with Windows line ends', Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
  ['UTF-8 with a stray byte', Buffer.concat([Buffer.from(text), Buffer.from('# \xe9', 'latin1')])],
  ['a Greek mu', Buffer.from(text.replace('\u00b5', '\u03bc'))],
])('a project saved as %s reads the same', async (_, bytes) => {
  const path = join(scratch(), 'project.yaml');
  writeFileSync(path, bytes);
  expect((await loadProject(path)).recipe).toMatchObject({
    scan: { path: 'Prüfung 1.tif', voxelSize: 0.0025 },
    phases: [{ name: '6061', material: { young: 70000 } }],
  });
});

test('an edit rewrites only what has changed, and keeps the comments', () => {
  const project = parseProject('project.yaml', text);
  const edited = structuredClone(project.input);
  edited.scan.voxelSize = '3 µm';
  expect(recipeText(project.path, edited, project)).toBe(text.replace('2,5 µm', '3 µm'));
});

test('editing one use of a shared material leaves the other as it was', () => {
  const project = parseProject(
    'project.yaml',
    'scan: {path: a}\nphases:\n- {label: 0, material: &m {young: 1, poisson: 0}}\n- {label: 1, material: *m}',
  );
  const edited = JSON.parse(JSON.stringify(project.input));
  edited.phases[0].material.young = 2;
  const { phases } = parseProject(project.path, recipeText(project.path, edited, project)).recipe;
  expect(phases.map(({ material }) => material.young)).toEqual([2, 1]);
});

test('a cached file that was cut off counts as missing, and spare entries are pruned', async () => {
  const cache = new StepCache(scratch());
  const [needed, spare] = ['needed', 'spare'].map((input) => StepCache.keyOf('step', input));
  const make = async (folder) => writeFileSync(join(folder, 'data'), 'voxels') ?? 1;
  truncateSync(join((await cache.build(needed, make)).folder, 'data'), 2);
  expect(await cache.find(needed)).toBeUndefined();
  await Promise.all([cache.build(needed, make), cache.build(spare, make)]);
  writeFileSync(join(cache.folder, 'notes.txt'), 'not ours');
  vi.stubEnv('TOMOMECH_CACHE_GB', '0');
  await cache.prune(new Set([needed]));
  vi.unstubAllEnvs();
  expect(readdirSync(cache.folder)).toEqual(['notes.txt', needed]);
  expect((await cache.find(needed)).value).toBe(1);
});

test('any text survives any series of edits, and the comments do too', () => {
  const pieces = [
    'a',
    'Findings:',
    ' ',
    '  ',
    '\n',
    '\r',
    '\t',
    '# ',
    '- ',
    ': ',
    '"',
    "'",
    '|',
    '>',
    '---',
    '...',
    '\\',
  ];
  const odd = [
    '1e3',
    'null',
    'true',
    '*a',
    '&a',
    '{',
    ']',
    ',',
    '%',
    '\0',
    '\u0085',
    '\u2028',
    '\uFEFF',
    '试',
    'x'.repeat(130),
  ];
  const texts = fc.oneof(
    fc.string({ unit: fc.constantFrom(...pieces, ...odd), minLength: 1 }),
    fc.string({ unit: 'binary', minLength: 1 }),
  );
  const places = fc.constantFrom(
    ['report', 'notes'],
    ['name'],
    ['phases', 0, 'name'],
    ['phases', 0, 'material', 'source'],
  );
  const notes = ['plain', '"quoted"', "'single'", '|\n    literal', '>-\n    folded'];
  fc.assert(
    fc.property(
      fc.constantFrom(...notes),
      fc.array(fc.tuple(places, texts), { minLength: 1, maxLength: 5 }),
      (note, edits) => {
        let project = parseProject('project.yaml', `${text}report:\n  notes: ${note}\n`);
        for (const [place, value] of edits) {
          const wanted = structuredClone(project.input);
          setAt(wanted, place, value);
          project = parseProject(project.path, decodeText(Buffer.from(recipeText(project.path, wanted, project))));
          expect(project.input).toEqual(wanted);
          expect(project.text).toContain('# from the log');
        }
      },
    ),
    { numRuns: 300, seed: 20 },
  );
});
