import { join } from 'node:path';
import type { Block } from '../common/blocks';
import type { Run } from '../project/runner';
import type { FieldSet } from '../studies/study';
import { writeWhole } from '../system/files';
import { runWorker } from '../system/workers';
import type { ReportItem } from './document';
import { fieldPictures, scanPictures } from './pictures';
import type { ReportRequest } from './report.worker';
import { specimenSection, studySections, type Section } from './sections';

export async function writeResults({ results }: Run, folder: string): Promise<void> {
  await writeWhole(join(folder, 'results.json'), `${JSON.stringify(results, null, 2)}\n`);
}

async function illustrate(
  { title, items, fields }: Section & { fields?: FieldSet },
  run: Run,
): Promise<Section<ReportItem>> {
  const drawn = async (block: Block): Promise<ReportItem[]> => {
    if (block.kind !== 'field') return [block];
    return fields ? [await fieldPictures(block, fields, run.pipeline)] : [];
  };
  return { title, items: (await Promise.all(items.map(drawn))).flat() };
}

/** Writes report.html and report.pdf. `recipe` is the project's text. */
export async function writeReport(run: Run, recipe: string, folder: string): Promise<void> {
  const { pipeline, results } = run;
  pipeline.workshop.report({ task: 'Writing the report' });
  const specimen = await illustrate(specimenSection(results), run);
  specimen.items.push(await scanPictures(pipeline));
  const sections = [specimen];
  for (const section of studySections(run)) sections.push(await illustrate(section, run));
  const subtitle = `Tomomech ${results.version}, ${new Date().toLocaleDateString('en-CA')}`;
  await runWorker<ReportRequest, null>(
    'report',
    { folder, report: { title: results.name, subtitle, sections, recipe } },
    pipeline.workshop,
  );
}
