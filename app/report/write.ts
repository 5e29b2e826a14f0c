import { join } from 'node:path';
import { allEnded } from '../common/all-ended';
import { csvText } from '../common/csv';
import type { StepRuntime } from '../engine/step-runtime';
import type { Run } from '../project/runner';
import { recordRows } from '../studies/core/records';
import { distinctFileNames, writeWhole } from '../system/files';
import { writeStaged } from '../system/staging';
import { runWorker } from '../system/workers';
import { composeReport } from './compose';
import type { ReportDocument } from './document';
import type { ReportRequest } from './report.worker';
import { exportSurface, type SurfaceFormat } from './surface-files';

async function writeSurfaces(run: Run, formats: SurfaceFormat[], folder: string): Promise<void> {
  const { engine } = run.pipeline.runtime;
  const stems = distinctFileNames(run.studies.map(({ settings }) => settings.id));
  for (const [position, { outcome }] of run.studies.entries()) {
    if (outcome.status !== 'ok' || !outcome.fields?.surface) continue;
    for (const format of formats)
      await writeWhole(
        join(folder, 'cracks', `${stems[position]}.${format}`),
        await exportSurface(outcome.fields.surface, format, engine),
      );
  }
}

/** Writes results.json, each study's long table as CSV, and each crack as a mesh. Resolves to their paths. */
export function writeResults(run: Run, folder: string): Promise<string[]> {
  const { results, studies } = run;
  return writeStaged(folder, async (stage) => {
    await writeSurfaces(run, ['stl', 'ply'], stage);
    const stems = distinctFileNames(studies.map(({ settings }) => settings.id));
    for (const [position, { outcome }] of studies.entries()) {
      if (outcome.status === 'ok' && outcome.records)
        await writeWhole(join(stage, 'tables', `${stems[position]}.csv`), csvText(await recordRows(outcome.records)));
    }
    await writeWhole(join(stage, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
  });
}

/** As STEM.html and STEM.pdf. */
export async function writeDocument(
  report: ReportDocument,
  stem: string,
  { signal }: Pick<StepRuntime, 'signal'>,
): Promise<void> {
  await runWorker<ReportRequest, null>('report', { report, stem }, { signal });
}

/** Writes report.html and report.pdf, and an animation of each crack. `recipe` is the project's text. */
export function writeReport(run: Run, recipe: string, folder: string): Promise<string[]> {
  const { runtime } = run.pipeline;
  runtime.report({ task: 'Writing the report' });
  return writeStaged(folder, async (stage) => {
    const document = await composeReport(run, recipe);
    await allEnded([writeDocument(document, join(stage, 'report'), runtime), writeSurfaces(run, ['png'], stage)]);
  });
}
