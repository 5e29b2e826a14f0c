// Runs every case of a batch in turn, and writes their comparison.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { csvText } from '../common/csv';
import { parseInput, pathText } from '../common/input-problems';
import type { ProgressListener } from '../common/progress';
import type { Order } from '../exports/deliver';
import { workbookOf } from '../exports/sheets';
import type { BatchSettings } from '../project/batch-settings';
import type { Project } from '../project/project-file';
import { currentFormat, recipeSchema } from '../project/recipe';
import { noteUnshared } from '../project/runner';
import { openRuntime, type RuntimeOptions } from '../project/runtime';
import { StepCache } from '../project/step-cache';
import { subtitleOf } from '../report/compose';
import { readUserPictures } from '../report/user-pictures';
import { writeDocument } from '../report/write';
import { version } from '../system/installation';
import { writeStaged } from '../system/staging';
import { casesOf, type Case } from './cases';
import { comparisonBlocks, comparisonRows, type Comparison } from './comparison';
import { runCase } from './run-case';
import { batchSourcesOf, type BatchSources } from './sources';

export interface BatchOptions extends Order, Pick<RuntimeOptions, 'signal' | 'threads' | 'ranks' | 'background'> {
  onProgress?: ProgressListener;
  /** Called before the first run and after each. */
  onRun?: (sofar: Comparison, total: number) => void;
}

/** A sweep that no case can take is a mistake in the batch, and not in a specimen. */
function checkSweep(cases: Case[]): void {
  if (cases.some(({ input }) => recipeSchema.safeParse(input).success)) return;
  parseInput(
    recipeSchema,
    cases[0].input,
    (path) => `The sweep gives no valid project: ${pathText(path) || 'its top level'}`,
  );
}

async function writeComparison(
  comparison: Comparison,
  project: Project,
  folder: string,
  options: BatchOptions & { sources: BatchSources; ofOwnScan: boolean },
): Promise<void> {
  const { title: own, author, paper } = project.recipe.report;
  const [title, { sources }] = [(options.ofOwnScan ? own : undefined) ?? 'Comparison of specimens', options];
  await writeStaged(folder, async (stage) => {
    const rows = comparisonRows(comparison);
    await writeFile(
      join(stage, 'batch.json'),
      `${JSON.stringify({ format: currentFormat, version, ...comparison, sources }, null, 2)}\n`,
    );
    await writeFile(join(stage, 'comparison.csv'), csvText(rows));
    await writeFile(join(stage, 'comparison.xlsx'), await workbookOf([{ name: 'Comparison', rows }]));
    if (!options.report) return;
    const { logo } = await readUserPictures(project);
    const sections = [{ title: 'Comparison', items: comparisonBlocks(comparison) }];
    await writeDocument(
      { title, subtitle: subtitleOf(author), author, paper, logo, sections },
      join(stage, 'comparison'),
      options,
    );
  });
}

/** A run that fails is named in the comparison, and does not stop the rest. */
export async function runBatch(
  project: Project,
  settings: BatchSettings,
  folder: string,
  options: BatchOptions,
): Promise<Comparison> {
  const cases = casesOf(project, settings, folder);
  checkSweep(cases);
  const sources = await batchSourcesOf(project, settings);
  if (options.report) await readUserPictures(project);
  // One cache for all, so that a sweep reads and segments its scan once.
  const cache = await StepCache.of(join(folder, 'batch.yaml'));
  const comparison: Comparison = { keys: (settings.sweep ?? []).map(({ key }) => key), runs: [] };
  for (const { type } of project.recipe.studies) noteUnshared(type, options.ranks);
  options.onRun?.(comparison, cases.length);
  for (const [position, wanted] of cases.entries()) {
    const { signal, threads, ranks, background, onProgress } = options;
    const report: ProgressListener = (progress) =>
      onProgress?.({ task: `${position + 1} of ${cases.length}: ${progress.task}`, fraction: progress.fraction });
    const runtime = openRuntime(cache, { signal, threads, ranks, background, report });
    const result = await runCase(wanted, options, runtime);
    if (!result.reused) await cache.prune(runtime.used);
    comparison.runs.push(result);
    options.onRun?.(comparison, cases.length);
  }
  await writeComparison(comparison, project, folder, { ...options, sources, ofOwnScan: !settings.scans?.length });
  return comparison;
}
