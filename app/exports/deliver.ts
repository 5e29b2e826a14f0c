// All the files of a run. The command line, the window, batches and scripts each write them through this.
import { join } from 'node:path';
import { InputError, isCancellation, messageOf } from '../common/errors';
import { exportTitles, type ExportFormat } from '../common/export-formats';
import type { Pipeline } from '../project/pipeline';
import { runProject, type Run } from '../project/runner';
import { sourcesOf } from '../project/sources';
import { readUserPictures } from '../report/user-pictures';
import { writeReport, writeResults } from '../report/write';
import { explainFileError } from '../system/files';
import { writeStaged } from '../system/staging';
import { runWorker } from '../system/workers';
import type { ExportRequest } from './export.worker';
import { readLedger, updateLedger } from './ledger';
import { checkFieldNames, sourceOf } from './source';

export interface Order {
  report: boolean;
  exports?: ExportFormat[];
  /** Asks for the fields as NRRD. The names choose the quantities of those, and of the exports for ParaView. */
  fields?: string[];
}

export interface Delivery {
  run: Run;
  files: string[];
  /** What the exports left out, or what their user should know. */
  remarks: string[];
}

/** It adds to the delivery. An export that fails does not stop the others. The first failure is thrown once they have ended. */
async function writeExports(
  { run, files, remarks }: Delivery,
  folder: string,
  { exports = [], fields }: Order,
): Promise<void> {
  const { signal, threads, report } = run.pipeline.runtime;
  checkFieldNames(run, fields ?? []);
  if (exports.length === 0 && !fields) return;
  const source = await sourceOf(run, fields ?? []);
  const failures: Error[] = [];
  for (const format of [...new Set(exports), ...(fields ? ['fields' as const] : [])]) {
    const title = format === 'fields' ? 'Fields as NRRD' : exportTitles[format];
    report({ task: `Exporting: ${title}` });
    try {
      const written = await writeStaged(join(folder, format === 'fields' ? format : 'exports'), async (stage) => {
        const said = await runWorker<ExportRequest, string[]>(
          'export',
          { format, source, folder: stage, threads },
          { signal },
        );
        remarks.push(...said.map((remark) => `${title}. ${remark}`));
      });
      files.push(...written);
    } catch (thrown) {
      const error = explainFileError(thrown);
      if (isCancellation(error)) throw error;
      const message = `${title} could not be exported. ${messageOf(error)}`;
      failures.push(error instanceof InputError ? new InputError(error.code, message) : new Error(message));
    }
  }
  if (failures.length > 0) throw Object.assign(failures[0], { message: failures.map(messageOf).join('\n') });
}

/** `recipe` is the project's text. `onResults` is called once results.json is written, before the slower files. */
export async function deliver(
  pipeline: Pipeline,
  recipe: string,
  folder: string,
  order: Order,
  onResults?: (run: Run) => void,
): Promise<Delivery> {
  // A missing logo should not be found after an hour's solve.
  if (order.report) await readUserPictures(pipeline.project);
  const run = await runProject(pipeline);
  const [sources, before] = [await sourcesOf(pipeline, recipe), await readLedger(folder)];
  const delivery: Delivery = { run, files: await writeResults(run, folder), remarks: [] };
  const enter = (): Promise<string[]> => updateLedger(folder, before, { ...delivery, sources });
  try {
    onResults?.(run);
    if (!pipeline.runtime.signal?.aborted) {
      if (order.report) delivery.files.push(...(await writeReport(run, recipe, folder)));
      await writeExports(delivery, folder, order);
    }
  } catch (error) {
    // The new results are there, so the old files must not stay beside them. The first failure is the one to tell.
    await enter().catch(() => undefined);
    throw error;
  }
  return { ...delivery, remarks: await enter() };
}
