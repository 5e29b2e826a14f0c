// A project from someone else runs nothing, and writes only where it should.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { StepCache } from '../../app/project/step-cache';
import { sphere, writeProject } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { scratch } from '../support/files.js';
import { startWorkbench } from '../support/workbench.js';

const materials = [{ young: 1000, poisson: 0.3 }, 'void'];

test('names that read as paths or commands stay names', async () => {
  const around = scratch();
  const folder = join(around, 'a/b/c');
  mkdirSync(folder, { recursive: true });
  const words = '../../../$(touch made)`touch made`\ntouch made';
  const project = writeProject(folder, sphere(10, 0.3), materials, {
    name: words,
    studies: [
      { id: words, type: 'stiffness', errorBudget: false, refinePeaks: false },
      { id: `/${words}`, type: 'pores' },
    ],
    batch: { sweep: [{ key: 'report.author', values: [words] }] },
  });
  const inside = { cwd: folder };
  const ended = [
    await run(project, ['--export', 'all', '--fields', '--no-report'], inside),
    await tomomech(['batch', project, '--out', 'out/batch', '--no-report'], inside),
    await tomomech(['cluster', project, '--out', 'out/cluster'], inside),
  ];
  expect(ended.map(({ status }) => status)).toEqual([0, 0, 0]);
  const outside = readdirSync(around, { recursive: true }).filter(
    (path) => !/^a\/b\/c\/(out|project\.cache)/.test(path),
  );
  expect(outside.sort()).toEqual(['a', 'a/b', 'a/b/c', 'a/b/c/cell.raw', 'a/b/c/project.json']);
  expect(readFileSync(join(folder, 'out/cluster/run.slurm'), 'utf8')).not.toMatch(/[(`\n]touch/);
});

test.each(['project.report', 'project.report/exports'])(
  'the window does not write through a link at %s',
  async (link) => {
    const [folder, elsewhere, { post, settled }] = [scratch(), scratch(), startWorkbench()];
    mkdirSync(join(folder, link, '..'), { recursive: true });
    symlinkSync(elsewhere, join(folder, link));
    await post('/open', { path: writeProject(folder, sphere(10, 0.3), materials, { studies: [] }) });
    await post('/report', { exports: ['xlsx'] });
    expect((await settled()).problem.message).toMatch(/is a link to another place/);
    expect(readdirSync(elsewhere)).toEqual([]);
  },
);

test('a cache entry that leads out of its folder counts as damaged', async () => {
  const around = scratch();
  const [theirs, ours] = ['theirs/cache', 'ours/cache'].map((name) => new StepCache(join(around, name)));
  const [linked, named] = ['linked', 'named'].map((input) => StepCache.keyOf('step', input));
  const [first, second] = [await theirs.build(linked, async () => 1), await theirs.build(named, async () => 2)];
  writeFileSync(join(around, 'theirs/planted'), 'text');
  symlinkSync(join(around, 'theirs/planted'), join(first.folder, 'index.nrrd'));
  writeFileSync(join(second.folder, 'entry.json'), JSON.stringify({ value: 2, files: { '../../planted': 4 } }));
  await ours.adopt(theirs);
  expect([await theirs.find(linked), await theirs.find(named)]).toEqual([undefined, undefined]);
  expect(existsSync(join(around, 'ours/planted'))).toBe(false);
});
