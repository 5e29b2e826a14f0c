import { join, resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import { parse } from 'yaml';
import { comparisonBlocks, type Comparison } from '../batch/comparison';
import type { BatchSettings } from '../project/batch-settings';
import type { Project } from '../project/project-file';
import { findSlips } from '../project/slips';
import { interruptible } from './interrupt';
import { ProgressBar } from './progress-bar';
import { orderOf, prepareFolder, ranksOf, type RunOptions } from './run';
import { printable, summarise } from './terminal';

type Sweep = NonNullable<BatchSettings['sweep']>;

export interface BatchOptions extends RunOptions {
  sweep?: Sweep;
  chooseAnew?: boolean;
}

/** "KEY=A,B,C". The values are read as in a project, so each may have a unit or be a list. */
export function addSweep(text: string, earlier: Sweep = []): Sweep {
  const [, key = '', list = ''] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  try {
    const values = parse(`[${list}]`, { logLevel: 'error' }) as unknown[];
    if (values.length > 0) return [...earlier, { key: key.trim(), values }];
  } catch {
    // Refused below, like an empty list.
  }
  throw new InvalidArgumentError('Write it like phases.metal.material.young=60GPa,70GPa.');
}

function exitStatus({ runs }: Comparison): number {
  const worst = (['failed', 'bad-input', 'not-converged'] as const).findIndex((kind) =>
    runs.some(({ status }) => status === kind),
  );
  return worst + 1;
}

/** Scans or a sweep given here take the place of the project's own `batch`. Returns the exit status. */
export function batchCommand(project: Project, scans: string[], options: BatchOptions): Promise<number> {
  return interruptible(async (signal) => {
    const [out, bar, { sweep, threads }] = [await prepareFolder(options), new ProgressBar(), options];
    const given =
      scans.length > 0 || sweep ? { scans: scans.map((scan) => resolve(scan)), sweep } : project.recipe.batch;
    const settings = { ...given, chooseAnew: options.chooseAnew ?? project.recipe.batch.chooseAnew };
    for (const { message } of findSlips(project)) console.error(printable(`Warning: ${message}`));
    const onRun = ({ runs }: Comparison, total: number): void => {
      const last = runs.at(-1);
      bar.clear();
      if (last)
        console.error(
          printable(
            `${runs.length} of ${total}: ${last.name}: ${last.reused ? 'done before' : last.status === 'ok' ? 'done' : 'stopped'}`,
          ),
        );
    };
    // Loaded only here, with its library for workbooks.
    const { runBatch } = await import('../batch/run-batch');
    const comparison = await runBatch(project, settings, out, {
      ...orderOf(options),
      signal,
      threads,
      ranks: ranksOf(options, bar),
      onProgress: bar.show,
      onRun,
    }).finally(() => bar.clear());
    console.log(summarise([{ title: 'Comparison', items: comparisonBlocks(comparison) }]));
    for (const { name, problem } of comparison.runs)
      if (problem !== undefined) console.error(printable(`Error (${name}): ${problem}`));
    console.log(printable(`\nComparison: ${join(out, 'comparison.xlsx')}\nRuns:       ${join(out, 'runs')}`));
    return exitStatus(comparison);
  });
}
