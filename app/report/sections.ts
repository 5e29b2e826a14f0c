// What a run has to say, as blocks under headings. The terminal and both report formats draw these.
import type { Block } from '../common/blocks';
import {
  formatDuration,
  formatLengths,
  formatNumber,
  formatPercent,
  formatSize,
  formatVoxelSize,
  listOf,
} from '../common/format';
import { perAxis, product } from '../common/geometry';
import { describeMaterial } from '../materials/properties';
import type { Results, Run, StudyOutcome } from '../project/runner';
import { studyOf } from '../studies/registry';
import type { FieldSet } from '../studies/study';

export interface Section<Item = Block> {
  title: string;
  items: Item[];
}

function warnings(texts: string[]): Block[] {
  return texts.map((text) => ({ kind: 'warning', text }));
}

const methodNames: Partial<Record<string, string>> = {
  labels: 'stored labels',
  otsu: "Otsu's method",
  iso50: 'ISO-50',
  density: 'a known density',
  local: 'local thresholds',
  watershed: 'watershed from sure regions',
  classifier: 'a classifier trained on painted examples',
};

function describeSegmentation({ method, thresholds, cleanUp, partialVolume }: Results['segment']): string {
  const values =
    thresholds &&
    `${thresholds.length > 1 ? 'thresholds' : 'threshold'} ${listOf(thresholds.map((value) => formatNumber(value, 6)))}`;
  const how = [values, methodNames[method]].filter(Boolean).join(', by ');
  return [how, ...cleanUp, ...(partialVolume ? ['voxels on interfaces split by their grey values'] : [])].join('; ');
}

export function specimenSection({ scan, prepared, specimen, segment, phases, warnings: notes }: Results): Section {
  const rows = [
    ['Scan', scan.simulated ? `${scan.name}: generated, not measured` : `${scan.name} (${scan.format})`],
    [
      'Voxels',
      `${formatSize(scan.size)}, ${scan.type}, from ${formatNumber(scan.min, 6)} to ${formatNumber(scan.max, 6)}`,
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
    ...(specimen
      ? [
          [
            'Specimen',
            `${formatPercent(specimen.voxels / product(prepared.size))} of that box (mask: ${specimen.shape}). Outside air is in no fraction.`,
          ],
        ]
      : []),
    ['Segmentation', describeSegmentation(segment)],
  ];
  const sources = phases.flatMap(({ name, material }) =>
    typeof material === 'object' && material.source ? [`${name}: ${material.source}.`] : [],
  );
  return {
    title: 'Specimen',
    items: [
      ...warnings(notes),
      { kind: 'table', title: 'Scan', rows },
      {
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
      },
    ],
  };
}

export function studyBlocks(type: string, outcome: StudyOutcome): Block[] {
  return [...warnings(outcome.warnings), ...(outcome.status === 'ok' ? studyOf(type).present(outcome.result) : [])];
}

export function studySections({ studies }: Run): (Section & { fields?: FieldSet })[] {
  return studies.map(({ settings: { id, type }, outcome }) => {
    const name = `${studyOf(type).title}${id === type ? '' : `: ${id}`}`;
    if (outcome.status !== 'ok') return { title: `${name} (${outcome.status})`, items: studyBlocks(type, outcome) };
    const timing: Block = { kind: 'text', text: `Solved in ${formatDuration(outcome.seconds)}.` };
    return { title: name, items: [...studyBlocks(type, outcome), timing], fields: outcome.fields };
  });
}
