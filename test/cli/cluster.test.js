// --ranks, and the way to a cluster and back.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { findStudy } from '../../app/api/findings';
import { attemptStudy } from '../../app/project/runner';
import { StepCache } from '../../app/project/step-cache';
import { writeProject } from '../support/cells.js';
import { run, tomomech } from '../support/command.js';
import { awkwardName, program, scratch } from '../support/files.js';
import { aluminium, ceramic } from '../support/loading.js';
import { askew, gap, hasMpi } from '../support/ranks.js';
import { pipelineAt } from '../support/solve.js';

const materials = [aluminium, ceramic, 'void'];
const pull = { type: 'load', path: [{ strain: { xx: 0.004 }, steps: 2 }] };
const stiffness = { type: 'stiffness', errorBudget: false, refinePeaks: false };

describe.skipIf(!hasMpi)('with MPI', () => {
  test('a batch names the studies that leave its ranks idle', async () => {
    const project = writeProject(scratch(), askew([8, 8, 8]), [ceramic, ceramic, 'void'], {
      studies: [{ type: 'pores' }],
      batch: { sweep: [{ key: 'phases.0.material.poisson', values: [0.2] }] },
    });
    const { status, stderr } = await tomomech(['batch', project, '--ranks', '2', '--no-report']);
    expect([status, stderr]).toEqual([0, expect.stringContaining('A study of the type pores runs in one process.')]);
  });

  test('what ranks cannot share takes fewer of them, and says so', async () => {
    const studies = [stiffness, { ...pull, scheme: 'staggered' }, { type: 'pores' }];
    const project = writeProject(scratch(), askew([12, 10, 5]), materials, { studies });
    const { status, stderr, results } = await run(project, ['--ranks', '3', '--no-report']);
    expect([status, results.studies.stiffness.ranks, results.studies.load.ranks]).toEqual([0, 2, undefined]);
    expect(stderr).toContain('a grid of 5 layers runs on 2 ranks');
    expect(stderr).toContain('The staggered scheme cannot be shared among ranks, so it runs in one process.');
    expect(stderr).toContain('A study of the type pores runs in one process.');
  });

  test('an export runs from its script, and its results open on a machine too small to solve them', async () => {
    const home = scratch();
    writeFileSync(join(home, 'tensile test.csv'), 'strain,stress\n0,0\n0.002,140\n0.004,200\n');
    const project = writeProject(home, askew([16, 12, 15]), materials, {
      name: `${awkwardName}\n$(touch hacked)`,
      prepare: [{ op: 'crop', from: [1, 0, 1], size: [14, 12, 13] }],
      grid: { boxel: 'auto' },
      studies: [stiffness, { ...pull, measured: 'tensile test.csv' }],
    });
    const here = (await run(project)).results;
    const [sent, back] = [join(scratch(), 'to the cluster'), join(scratch(), 'back')];
    const exported = await tomomech(['cluster', project, '--out', sent, '--nodes', '1', '--partition', 'short']);
    expect([exported.status, exported.stdout]).toEqual([0, expect.stringContaining('stiffness: 14 × 12 × 13 cells')]);
    expect(readFileSync(join(sent, 'run.slurm'), 'utf8')).toMatch(/#SBATCH --nodes=1\n[^]*#SBATCH --partition=short\n/);
    rmSync(home, { recursive: true });

    const slurm = { SLURM_JOB_NUM_NODES: '1', SLURM_NTASKS: '2', TOMOMECH: program };
    execFileSync('./run.slurm', { cwd: sent, env: { ...process.env, ...slurm }, stdio: 'pipe' });
    expect(readdirSync(sent).sort()).toEqual([
      'files',
      'prepared.nrrd',
      'project.cache',
      'project.yaml',
      'results',
      'run.slurm',
    ]);
    expect(readFileSync(join(sent, 'results/report.html'), 'utf8')).toContain('on 2 MPI ranks');
    cpSync(sent, back, { recursive: true });
    rmSync(sent, { recursive: true });

    vi.stubEnv('TOMOMECH_MEMORY_GB', '0.00005');
    try {
      const pipeline = await pipelineAt(join(back, 'project.yaml'));
      const cache = await StepCache.of(pipeline.project.path);
      const [elastic, plastic] = await Promise.all(
        pipeline.recipe.studies.map(
          async (study) => (await findStudy(pipeline, study, cache, new Set())).outcome.result,
        ),
      );
      expect([pipeline.recipe.name, elastic.ranks, plastic.ranks]).toEqual([here.name, 2, 2]);
      expect(gap(elastic.stiffness, here.studies.stiffness.stiffness)).toBeLessThan(1e-5);
      expect(plastic.measured).toEqual(here.studies.load.measured);
      const changed = await attemptStudy(pipeline, { ...pipeline.recipe.studies[0], boundary: 'mirror' });
      expect(changed.warnings[0]).toContain('This grid is planned for a cluster');
    } finally {
      vi.unstubAllEnvs();
    }
  });
});

test.each([
  [['--partition', 'a b\nrm x'], '--partition'],
  [['--memory', 'much'], '--memory'],
  [['--memory', '0.00001'], 'but it is planned for'],
  [['--out', '.'], 'is not empty'],
])('an export with %j is refused', async (words, message) => {
  const project = writeProject(scratch(), askew([8, 8, 8]), materials);
  const { status, stderr } = await tomomech(['cluster', project, ...words], { cwd: dirname(project) });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readdirSync(dirname(project))).not.toContain('cluster');
});
