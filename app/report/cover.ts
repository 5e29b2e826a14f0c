// The first page of a report: what was examined, what came out, and what to be wary of.
import type { Figure } from '../common/blocks';
import { formatLengths, formatPercent, formatSize, formatVoxelSize, listOf, plural } from '../common/format';
import { perAxis, sum } from '../common/geometry';
import type { Results, Run } from '../project/runner';
import type { Cover, Pictures } from './document';
import { scanWarnings, studyBlocks, studyTitle, withoutResult } from './sections';

/** What the page holds below its picture, in lines of text, and the characters in a line. */
const [room, lineLength] = [29, 100];
const longestNotes = 4;

function linesOf(text: string): number {
  return sum(text.split('\n').map((line) => Math.ceil((line.length + 1) / lineLength)));
}

function factsOf({ name, scan, prepared, phases }: Results): string[][] {
  const origin = scan.design ? 'None: this is a design' : scan.simulated ? 'Simulated, not measured' : scan.name;
  const lengths = perAxis((axis) => prepared.size[axis] * prepared.spacing[axis]);
  const shares = phases
    .filter(({ voxels }) => voxels > 0)
    .map((phase) => `${phase.name} ${formatPercent(phase.fraction)}`);
  return [
    ['Specimen', name],
    ['Scan', origin],
    ['Size', formatLengths(lengths, scan.lengthUnit, 3)],
    ['Voxels', formatSize(prepared.size)],
    ['Voxel size', scan.lengthUnit === 'mm' ? formatVoxelSize(prepared.spacing) : 'unknown'],
    ['Phases', listOf(shares, 5)],
  ];
}

function verdictOf(verdicts: Figure[], { studies, results }: Run): Cover['verdict'] {
  const reasons = (chosen: Figure[]): string => chosen.map(({ label, note }) => `${label}: ${note}.`).join(' ');
  const failed = verdicts.filter(({ passes }) => !passes);
  const open = studies.filter(({ outcome }) => outcome.status !== 'ok').length;
  if (failed.length > 0) return { passes: false, text: `Fail. ${reasons(failed)}` };
  if (open > 0) return { passes: null, text: `Incomplete: ${open} of the ${studies.length} studies gave no result.` };
  if (results.doubts.length > 0) {
    const text = `The reading of the scan is in doubt, as the notes below say. ${reasons(verdicts)}`;
    return { passes: null, text: text.trim() };
  }
  if (verdicts.length === 0) return { passes: null, text: 'No limits were set, so there is no pass or fail.' };
  return { passes: true, text: `Pass. ${reasons(verdicts)}` };
}

/** As many as fit, and a line that counts the rest. */
function fitWarnings(warnings: string[], lines: number): string[] {
  let left = lines;
  const kept = warnings.filter((text) => (left -= linesOf(text) + 0.6) >= 0);
  const rest = warnings.length - kept.length;
  return rest === 0 ? kept : [...kept, `See also ${plural(rest, 'warning')} on the next pages.`];
}

/** Every study's first figure comes before any study's second. */
function fitNumbers(groups: Cover['numbers'], lines: number): Cover['numbers'] {
  const cut = (most: number): Cover['numbers'] =>
    groups.map(({ title, figures }) => ({ title, figures: figures.slice(0, most) }));
  const height = (most: number): number =>
    sum(
      cut(most).flatMap(({ figures }) => [
        1.5,
        ...figures.map(({ note = '', condition }) => (note.length > 48 ? 2.2 : 1.2) + (condition ? 1.2 : 0)),
      ]),
    );
  return cut([9, 8, 7, 6, 5, 4, 3, 2].find((most) => height(most) <= lines) ?? 1);
}

/** Long notes get a section of their own. */
export function fitsOnCover(notes: string): boolean {
  return linesOf(notes) <= longestNotes;
}

export function coverOf(run: Run, picture: Pictures): Cover {
  const { results, studies, pipeline } = run;
  const groups: Cover['numbers'] = studies.map(({ settings, outcome }) => ({
    title: studyTitle(settings),
    figures:
      outcome.status === 'ok'
        ? studyBlocks(settings.type, outcome).flatMap((block) =>
            block.kind === 'figures'
              ? block.figures.map((figure, position) =>
                  position === 0 ? { ...figure, condition: block.title } : figure,
                )
              : [],
          )
        : [{ label: 'No result', value: '–', note: withoutResult[outcome.status] }],
  }));
  const verdicts = groups.flatMap(({ figures }) => figures.filter(({ passes }) => passes !== undefined));
  const [doubts, ofScan] = [scanWarnings({ ...results, warnings: [] }), results.warnings];
  const all = [
    ...doubts,
    ...studies.flatMap(({ settings, outcome }) => outcome.warnings.map((text) => `${studyTitle(settings)}. ${text}`)),
    ...ofScan,
  ];
  const given = pipeline.recipe.report.notes;
  const notes = given !== undefined && fitsOnCover(given) ? given : undefined;
  const free = room - (notes === undefined ? 0 : linesOf(notes) + 1);
  const warnings = fitWarnings(
    all,
    Math.max(0.4 * free, free - 5.1 * studies.length, Math.min(0.7 * free, sum(doubts.map(linesOf)) + doubts.length)),
  );
  return {
    picture,
    facts: factsOf(results),
    verdict: verdictOf(verdicts, run),
    numbers: fitNumbers(
      groups.map(({ title, figures }) => ({ title, figures: figures.filter((figure) => !verdicts.includes(figure)) })),
      free - sum(warnings.map((text) => linesOf(text) + 0.6)),
    ),
    warnings,
    notes,
  };
}
