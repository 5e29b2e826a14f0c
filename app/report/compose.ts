// Gathers the sections of a run's report, and draws their pictures.
import type { Block } from '../common/blocks';
import { formatSize } from '../common/format';
import type { Run } from '../project/runner';
import type { FieldSet } from '../studies/core/fields';
import { version } from '../system/installation';
import { coverOf, fitsOnCover, isCertificate, mostVerdicts, verdictTable } from './cover';
import { forCustomer, withoutAdvice, withoutLocalPaths } from './customer-copy';
import type { ReportDocument, ReportItem } from './document';
import { methodSection } from './method-text';
import { fieldPictures } from './pictures';
import { pinSections } from './pins';
import { closeUpPictures, histogramChart, segmentationPictures } from './scan-pictures';
import { phaseTable, scanBlocks, scanWarnings, studySections, verdictsOf, type Section } from './sections';
import { specimenPicture } from './specimen-picture';
import { drawSurface } from './surface-files';
import { readUserPictures } from './user-pictures';
import { printedRecipe } from './printed-recipe';

function today(): string {
  return new Date().toLocaleDateString('en-CA');
}

export function subtitleOf(author?: string, kind?: string): string {
  return [kind, author, today(), `Tomomech ${version}`].filter(Boolean).join('  ·  ');
}

async function illustrate(
  { title, items, fields }: Section & { fields?: FieldSet },
  { pipeline }: Run,
): Promise<Section<ReportItem>> {
  const worst = items.find((block) => block.kind === 'table' && block.closeUps?.length);
  const drawn = async (block: Block): Promise<ReportItem[]> => {
    if (block === worst && block.kind === 'table' && pipeline.recipe.report.sections.closeUps)
      return [block, await closeUpPictures(block, pipeline)];
    if (block.kind !== 'field') return [block];
    if (!fields) return [];
    const surface =
      fields.surface &&
      (await drawSurface(fields.surface, fields.surface.frames.slice(-1), 800, pipeline.runtime.engine));
    return [await fieldPictures(block, fields, pipeline, surface?.[0])];
  };
  return { title, items: (await Promise.all(items.map(drawn))).flat() };
}

function provenanceSection({ results: { scan } }: Run, recipe: string): Section<ReportItem> {
  const rows = [
    ['Program', `Tomomech ${version}`],
    ['Written', today()],
    ['Scan', scan.simulated ? 'Generated from the recipe' : scan.name],
  ];
  const note = `SHA-256 of the ${formatSize(scan.size)} voxels as they were read: ${scan.type}, little-endian, x fastest.`;
  return {
    title: 'Provenance',
    items: [
      { kind: 'table', title: 'Origin of these results', rows },
      { kind: 'listing', title: 'Checksum of the scan', text: `${scan.checksum}\n${note}` },
      {
        kind: 'listing',
        title: 'Recipe, which repeats the analysis when its files lie beside it',
        text: printedRecipe(recipe).trimEnd(),
      },
    ],
  };
}

/** `recipe` is the project's text. */
export async function composeReport(run: Run, recipe: string): Promise<ReportDocument> {
  const { pipeline, results } = run;
  const { title = results.name, author, paper, notes, sections: wanted } = pipeline.recipe.report;
  const { logo, views } = await readUserPictures(pipeline.project);
  const isSigned = await isCertificate(run);
  const cover = await coverOf(run, await specimenPicture(pipeline, isSigned), isSigned);
  const sections: Section<ReportItem>[] = [];
  const verdicts = verdictsOf(run);
  if (verdicts.length > mostVerdicts) sections.push({ title: 'Verdicts', items: [verdictTable(verdicts)] });
  if (wanted.scan) {
    const pictures = [await histogramChart(pipeline), await segmentationPictures(pipeline)];
    sections.push({ title: 'Scan', items: [...scanBlocks(results), ...pictures] });
  }
  if (wanted.materials) sections.push({ title: 'Materials', items: [phaseTable(results)] });
  for (const section of wanted.studies ? studySections(run, !isSigned) : [])
    sections.push(await illustrate(section, run));
  // Leaving out a section must not hide its warnings.
  const unseen = [
    ...(wanted.scan ? [] : scanWarnings(results)),
    ...(wanted.studies ? [] : run.studies.flatMap(({ outcome }) => outcome.warnings)),
  ].filter((text) => !cover.warnings.some((shown) => shown.includes(isSigned ? withoutAdvice(text) : text)));
  if (unseen.length > 0) sections.push({ title: 'Warnings', items: unseen.map((text) => ({ kind: 'warning', text })) });
  const own: Section<ReportItem>[] = [
    ...(notes === undefined || fitsOnCover(notes)
      ? []
      : [{ title: 'Notes', items: [{ kind: 'text', text: notes } as const] }]),
    ...(await pinSections(run)),
    ...(views.length > 0 ? [{ title: 'Views', items: views }] : []),
  ];
  return {
    ...{ title, author, paper, logo, cover },
    subtitle: subtitleOf(author, isSigned ? 'Inspection certificate' : undefined),
    sections: [
      ...own,
      ...sections.map((section) => (isSigned ? { ...section, items: section.items.map(forCustomer) } : section)),
      ...(wanted.methods ? [methodSection(run)] : []),
      ...(wanted.provenance ? [provenanceSection(run, withoutLocalPaths(recipe))] : []),
    ],
  };
}
