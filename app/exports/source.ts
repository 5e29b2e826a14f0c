// A run as plain data, for the worker that exports it.
import type { Block } from '../common/blocks';
import { InputError } from '../common/errors';
import type { Triple } from '../common/geometry';
import { suggest } from '../common/input-problems';
import type { Engine } from '../engine/engine';
import type { Results, Run } from '../project/runner';
import { studyBlocks, studyTitle, withoutResult } from '../report/sections';
import type { Measure } from '../studies/core/digest';
import type { ElasticTest } from '../studies/core/elastic-test';
import type { FieldQuantity, FieldSet } from '../studies/core/fields';
import type { RecordSet } from '../studies/core/records';
import type { Study } from '../studies/core/study';
import { studies as allStudies, studyOf } from '../studies/registry';
import { distinctFileNames } from '../system/files';

export interface ExportedStudy {
  id: string;
  type: string;
  title: string;
  /** The start of its files' names. */
  stem: string;
  /** These are left out unless it converged. */
  result?: object;
  elasticTest?: ElasticTest;
  blocks: Block[];
  measures: Measure[];
  fields?: FieldSet;
  records?: RecordSet;
}

export interface ExportSource {
  results: Results;
  /** The paths of the prepared scan, and of its positions in `labels`. The one after the last is the air around it. */
  grey: string;
  classes: string;
  labels: number[];
  size: Triple;
  spacing: Triple;
  studies: ExportedStudy[];
  /** The quantities that the user has named, if any. */
  fieldNames: string[];
}

/** Writes into an empty folder. It resolves to what the user should know, such as what it had to leave out. */
export type Exporter = (source: ExportSource, folder: string, engine: Engine) => Promise<string[]>;

export const usualFields = ['von-mises', 'largest-principal', 'displacement', 'flux', 'plastic-strain', 'damage'];

/** The named quantities that a study has, or else its first. With no names, the usual ones join the first. */
export function chosenQuantities({ quantities }: FieldSet, names: string[]): FieldQuantity[] {
  const wanted = names.length > 0 ? names : [quantities[0].name, ...usualFields];
  const chosen = quantities.filter(({ name }) => names.includes('all') || wanted.includes(name));
  return chosen.length > 0 ? chosen : [quantities[0]];
}

export function checkFieldNames({ studies }: Run, names: string[]): void {
  const known = studies.flatMap(({ outcome }) =>
    (outcome.status === 'ok' ? (outcome.fields?.quantities ?? []) : []).map(({ name }) => name),
  );
  const unknown = names.find((name) => ![...known, ...usualFields, 'all'].includes(name));
  if (known.length === 0 || unknown === undefined) return;
  throw new InputError(
    'no-such-field',
    `--fields: no study has the field "${unknown}". ${suggest(unknown, ['all', ...known])}`,
  );
}

export async function sourceOf({ pipeline, results, studies }: Run, fieldNames: string[]): Promise<ExportSource> {
  const [{ path: grey, size, spacing }, { path: classes, labels }] = [
    await pipeline.prepared(),
    await pipeline.segmented(),
  ];
  const stems = distinctFileNames(studies.map(({ settings }) => settings.id));
  return {
    ...{ results, grey, classes, labels, size, spacing, fieldNames },
    studies: studies.map(({ settings, outcome }, position) => ({
      id: settings.id,
      type: settings.type,
      title: studyTitle(settings),
      stem: stems[position],
      blocks: studyBlocks(settings.type, outcome),
      measures: [],
      ...(outcome.status === 'ok' && {
        result: outcome.result,
        elasticTest: studyOf(settings.type).elasticTest?.(outcome.result),
        measures: studyOf(settings.type).digest.measures(outcome.result),
        fields: outcome.fields,
        records: outcome.records,
      }),
    })),
  };
}

/** For the comments of formats that hold only ASCII, on one line. */
export function asciiLine(text: string): string {
  return text.replace(/[^ -~]/g, '?');
}

/** For each table or chart, a file name from its study's stem and its title. */
export function fileNamesOf(parts: { stem: string; title: string }[]): string[] {
  const slug = (title: string): string =>
    title
      .toLowerCase()
      .replaceAll("'", '')
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-') ?? '';
  return distinctFileNames(parts.map(({ stem, title }) => `${stem}.${slug(title)}`));
}

/** Why an export has nothing to write for each study with this hook that gave no result, or that there is no such study. */
export function lackingResults({ studies, results }: ExportSource, hook: keyof Study): string[] {
  const types = allStudies.flatMap((study) => (study[hook] ? study.type : []));
  const own = studies.filter(({ type }) => types.includes(type));
  if (own.length === 0) return [`It needs the result of a ${types.join(' or ')} study. Add one.`];
  return own.flatMap(({ id, title }) => {
    const { status } = results.studies[id];
    return status === 'ok' ? [] : `${title} ${withoutResult[status]}, so there is nothing of it to export.`;
  });
}
