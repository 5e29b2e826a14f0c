// All the files of a run. The command line, the window, batches and scripts each write them through this.
import { join } from 'node:path';
import { InputError, isCancellation, messageOf } from '../common/errors';
import { exportTitles, type ExportFormat } from '../common/export-formats';
import type { Pipeline } from '../project/pipeline';
import { runProject, type Run } from '../project/runner';
import { readUserPictures } from '../report/user-pictures';
import { writeReport, writeResults } from '../report/write';
import { explainFileError } from '../system/files';
import { writeStaged } from '../system/staging';
import { runWorker } from '../system/workers';
import type { ExportRequest } from './export.worker';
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

/** An export that fails does not stop the others. The first failure is thrown once they have ended. */
async function writeExports(run: Run, folder: string, { exports = [], fields }: Order): Promise<Omit<Delivery, 'run'>> {
  const { signal, threads, report } = run.pipeline.workshop;
  checkFieldNames(run, fields ?? []);
  if (exports.length === 0 && !fields) return { files: [], remarks: [] };
  const source = await sourceOf(run, fields ?? []);
  const [files, remarks, failures]: [string[], string[], Error[]] = [[], [], []];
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
  return { files, remarks };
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
  const files = await writeResults(run, folder);
  onResults?.(run);
  if (pipeline.workshop.signal?.aborted) return { run, files, remarks: [] };
  if (order.report) files.push(...(await writeReport(run, recipe, folder)));
  const exported = await writeExports(run, folder, order);
  return { run, files: [...files, ...exported.files], remarks: exported.remarks };
}
