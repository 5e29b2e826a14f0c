// What a run has to say, as blocks under headings. The terminal and both report formats draw these.
import { verdictsIn, type Block, type PlainBlock, type Table } from '../common/blocks';
import {
  formatDuration,
  formatLengths,
  formatNumber,
  formatPercent,
  formatSize,
  formatVoxelSize,
  listOf,
} from '../common/format';
import { perAxis } from '../common/geometry';
import { generatedRows } from '../common/scan-origin';
import type { Verdict } from '../common/verdicts';
import { bytesOf, type VoxelType } from '../common/voxel-types';
import { describeMaterial } from '../materials/properties';
import type { StudySettings } from '../project/recipe';
import type { Results, Run, StudyOutcome } from '../project/runner';
import type { FieldSet } from '../studies/core/fields';
import { studyOf } from '../studies/registry';
import { modelRows } from './model-rows';
import { withSignificantDigits } from '../common/significant';

export interface Section<Item = Block> {
  title: string;
  items: Item[];
}

function warnings(texts: string[]): PlainBlock[] {
  return texts.map((text) => ({ kind: 'warning', text }));
}

function describeType(type: VoxelType): string {
  const kind = type.startsWith('float') ? ' floating point' : type.startsWith('int') ? ' signed' : '';
  return `${8 * bytesOf(type)} bit${kind}`;
}

const methodNames: Partial<Record<string, string>> = {
  labels: 'stored labels',
  contrast: 'local contrast, with volumes from the grey values',
  otsu: "Otsu's method",
  iso50: 'ISO-50',
  density: 'a known density',
  local: 'local thresholds',
  watershed: 'watershed from sure regions',
  classifier: 'a classifier trained on painted examples',
};

export function describeSegmentation({ method, thresholds, cleanUp, partialVolume }: Results['segment']): string {
  const values =
    method !== 'contrast' &&
    thresholds &&
    `${thresholds.length > 1 ? 'thresholds' : 'threshold'} ${listOf(thresholds.map((value) => formatNumber(value, 6)))}`;
  const how = [values, methodNames[method]].filter(Boolean).join(', by ');
  return [how, ...cleanUp, ...(partialVolume ? ['voxels on interfaces split by their grey values'] : [])].join('; ');
}

/** What a reader must know of the scan before any result. The doubts come first. */
export function scanWarnings({ doubts, warnings: notes }: Results): string[] {
  return [...doubts.map(({ message }) => `In doubt: ${message}`), ...notes];
}

export function scanBlocks(results: Results): PlainBlock[] {
  const { scan, prepared, segment } = results;
  const rows = [
    ...(generatedRows(scan) ?? [['Scan', `${scan.name} (${scan.format})`]]),
    [
      'Voxels',
      `${formatSize(scan.size)}, ${describeType(scan.type)}, from ${formatNumber(scan.min, 6)} to ${formatNumber(scan.max, 6)}`,
    ],
    ['Voxel size', scan.lengthUnit === 'mm' ? `${formatVoxelSize(scan.spacing)} (${scan.voxelSizeOrigin})` : 'unknown'],
    ...(prepared.operations.length > 0 ? [['Preparation', prepared.operations.join('; ')]] : []),
    [
      'Analysed box',
      formatLengths(
        perAxis((axis) => prepared.size[axis] * prepared.spacing[axis]),
        scan.lengthUnit,
      ),
    ],
    ...modelRows(results),
    ['Segmentation', describeSegmentation(segment)],
  ];
  return [...warnings(scanWarnings(results)), { kind: 'table', title: 'What was analysed', rows }];
}

export function phaseTable({ phases }: Results): Table {
  const sources = phases.flatMap(({ name, material }) =>
    typeof material === 'object' && material.source ? [`${name}: ${material.source}.`] : [],
  );
  return {
    kind: 'table',
    title: 'Phases',
    columns: ['Phase', 'Label', 'Fraction', 'Material'],
    rows: phases.map(({ name, label, fraction, material }) => [
      name,
      String(label),
      formatPercent(fraction, 4),
      describeMaterial(material),
    ]),
    note: sources.join(' ') || undefined,
  };
}

export function specimenSection(results: Results): Section {
  return { title: 'Specimen', items: [...scanBlocks(results), phaseTable(results)] };
}

export const withoutResult = { 'not-converged': 'did not converge', failed: 'failed', cancelled: 'cancelled' };

export function studyTitle({ id, type }: StudySettings): string {
  return `${studyOf(type).title}${id === type ? '' : `: ${id}`}`;
}

export function studyBlocks(type: string, outcome: StudyOutcome): Block[] {
  const reached = outcome.status === 'not-converged' ? (outcome.reached?.blocks ?? []) : [];
  return [
    ...warnings(outcome.warnings),
    ...(outcome.status === 'ok' ? withSignificantDigits(studyOf(type).present(outcome.result)) : reached),
  ];
}

/** Those that fail come first. Where a type of study is there twice, they name theirs. */
export function verdictsOf({ studies }: Run): Verdict[] {
  const all = studies.flatMap(({ settings: { id, type }, outcome }) => {
    const isNamed = id !== type && studies.filter(({ settings }) => settings.type === type).length > 1;
    return verdictsIn(studyBlocks(type, outcome)).map((verdict) =>
      isNamed ? { ...verdict, title: `${id}: ${verdict.title}` } : verdict,
    );
  });
  return ['fail', 'close', 'pass'].flatMap((wanted) => all.filter(({ verdict }) => verdict === wanted));
}

export function studySections({ studies }: Run, isTimed = true): (Section & { fields?: FieldSet })[] {
  return studies.map(({ settings, outcome }) => {
    const [name, { type }] = [studyTitle(settings), settings];
    if (outcome.status !== 'ok')
      return { title: `${name} (${withoutResult[outcome.status]})`, items: studyBlocks(type, outcome) };
    const timing: Block = { kind: 'text', text: `Solved in ${formatDuration(outcome.seconds)}.` };
    return {
      title: name,
      items: [...studyBlocks(type, outcome), ...(isTimed ? [timing] : [])],
      fields: outcome.fields,
    };
  });
}
