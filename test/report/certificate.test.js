import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { withoutAdvice, withoutLocalPaths } from '../../app/report/customer-copy';
import { writeNrrd } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';
import { missingReaders, pdfPages } from '../support/readers.js';
import { slowTest } from '../support/slow.js';
import { ball, box, moved, Phantom, without } from '../support/solids.js';

const rowsOf = (path) => Papa.parse(readFileSync(path, 'utf8').trim(), { header: true, dynamicTyping: true }).data;

describe.skipIf(missingReaders.poppler)('the certificate of a bar of 1.5 × 1 × 2 mm with a pore of 400 µm', () => {
  let scans, project, ended, pages;
  beforeAll(async () => {
    const [folder, elsewhere] = [scratch(), scratch()];
    scans = [];
    for (const radius of [4, 2]) {
      const scan = await new Phantom([48, 48, 56], without(box(15, 10, 20), moved(ball(radius), [3, 0, 5]))).scan();
      scans.push(writeNrrd(join(elsewhere, `bar-${radius}.nrrd`), scan, 0.05));
    }
    const recipe = {
      scan: { path: scans[0] },
      specimen: 'part',
      segment: { method: 'contrast' },
      phases: [
        { label: 0, name: 'pore', material: 'void' },
        { label: 1, name: 'metal', material: 'Ti-6Al-4V' },
      ],
      studies: [
        { type: 'pores', effect: true, limits: { diameter: '410 um', porosity: '5 %' } },
        { type: 'thickness', limits: { min: 0.1 } },
        { type: 'stiffness' },
      ],
    };
    writeFileSync((project = join(folder, 'bar.json')), JSON.stringify(recipe, null, 1));
    ended = await run(project, ['--export', 'csv']);
    pages = pdfPages(join(ended.out, 'report.pdf'));
  });

  test("page one has the part's own size and volume, each verdict, the detection limit, one modulus and lines to sign", () => {
    expect(pages[0]).toMatch(
      /Inspection certificate.*Seen through.*Size 1.5 × 1 × 2 mm Volume (2.9\d+|3(.0\d+)?) mm³.*Material Ti-6Al-4V.*Detection limit Pores of \d+ µm/,
    );
    expect(pages[0]).toMatch(
      /Too close to call: Largest pore\..*at most 410 µm Too close to call Porosity.*at most 5 % Pass.*at least 100 µm Pass/,
    );
    expect(pages[0].match(/modulus/g)).toHaveLength(1);
    expect(pages[0]).toMatch(/Inspected by Approved by Date/);
  });

  test('no page has a local path, advice to the operator, a place in voxels, or only one line', () => {
    const text = pages.join(' ');
    expect(ended.stderr).toContain('Scan at a finer voxel size.');
    expect(text).toMatch(/"path": "bar-4.nrrd".*/);
    expect(text).toContain('a wall that thin may be seen as a hole.');
    expect(text).not.toMatch(/case-\w+|Scan at a finer|Check that|Solved in|Voxel x, y, z|at voxel/);
    expect(pages.filter((page) => page.length < 130)).toEqual([]);
  });

  test('the spreadsheet has each limit with its verdict', () => {
    const rows = rowsOf(join(ended.out, 'exports/verdicts.csv'));
    expect(rows.map((row) => [row.Rule, row['At least'], row['At most'], row.Unit, row.Verdict])).toEqual([
      ['Largest pore', null, expect.closeTo(0.41, 9), 'mm', 'Too close to call'],
      ['Porosity', null, 5, '%', 'Pass'],
      ['Thinnest wall', 0.1, null, 'mm', 'Pass'],
    ]);
  });

  slowTest('a batch applies the rules to other scans, and names its points', async () => {
    const out = join(scratch(), 'out');
    await tomomech(['batch', project, ...scans, '--out', out]);
    expect(
      rowsOf(join(out, 'comparison.csv')).map((row) => [
        row.Outcome,
        row['Largest pore, verdict'],
        row['Porosity, at most (%)'],
      ]),
    ).toEqual([
      ['Too close to call', 'Too close to call', 5],
      ['Pass', 'Pass', 5],
    ]);
    expect(readFileSync(join(out, 'comparison.html'), 'utf8')).toMatch(/<text[^>]*>bar-2<\/text>/);
  });
});

test('advice goes, and what was found stays', () => {
  const text =
    'Set 3 is porous. It may be noise. If that is air, set "specimen" to part. If so, it may yield. Scan more finely.';
  expect(withoutAdvice(text)).toBe('Set 3 is porous. It may be noise. If so, it may yield.');
});

test("files outside the project's folder keep only their names", () => {
  const recipe =
    'scan: { path: "C:\\\\Users\\\\lab\\\\a.tif" }\nreport: { logo: art/logo.png }\nstudies: [{ design: { path: ../cad/b.stl } }]\n';
  expect(withoutLocalPaths(recipe)).toBe(
    'scan: { path: "a.tif" }\nreport: { logo: art/logo.png }\nstudies: [{ design: { path: b.stl } }]\n',
  );
});
