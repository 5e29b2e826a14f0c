// The first page of a report: what was examined, what came out, and what to be wary of.
import type { Figure, Table } from '../common/blocks';
import { listOf, plural } from '../common/format';
import { sum } from '../common/geometry';
import { describeVerdict, overallVerdict, titleOf, verdictWords, type Verdict } from '../common/verdicts';
import type { Run } from '../project/runner';
import { studyOf } from '../studies/registry';
import { coverFacts } from './cover-facts';
import { withoutAdvice } from './customer-copy';
import type { Cover, Pictures } from './document';
import { scanWarnings, studyTitle, verdictsOf, withoutResult } from './sections';
import { withSignificantDigits } from '../common/significant';

/** What the page holds below its picture, in lines of text, and the characters in a line. */
const [room, lineLength] = [29, 100];
const longestNotes = 4;
const signatureLines = 1;
/** More than these get a section of their own. */
export const mostVerdicts = 8;

function linesOf(text: string): number {
  return sum(text.split('\n').map((line) => Math.ceil((line.length + 1) / lineLength)));
}

export function verdictTable(verdicts: Verdict[]): Table {
  const rows = verdicts.map((verdict) => {
    const { found, range, allowed } = describeVerdict(verdict);
    return [titleOf(verdict), found, range, allowed, verdictWords[verdict.verdict]];
  });
  return { kind: 'table', title: 'Every rule', columns: ['Rule', 'Found', 'Range', 'Limit', 'Verdict'], rows };
}

export async function isCertificate(run: Run): Promise<boolean> {
  const { certificate } = run.pipeline.recipe.report;
  if (certificate !== 'auto') return certificate === 'yes';
  const inspects = run.studies.some(({ settings }) => studyOf(settings.type).inspects);
  return verdictsOf(run).length > 0 || (inspects && (await run.pipeline.image()).isPart);
}

function summaryOf(verdicts: Verdict[], { studies, results }: Run): Cover['verdict'] {
  const named = (wanted: string): string =>
    listOf(verdicts.filter(({ verdict }) => verdict === wanted).map(titleOf), 4);
  const open = studies.filter(({ outcome }) => outcome.status !== 'ok').length;
  const incomplete = open > 0 && `Incomplete: ${open} of the ${studies.length} studies gave no result.`;
  const doubted = results.doubts.length > 0 && 'The reading of the scan is in doubt, as the notes below say.';
  const worst = overallVerdict(verdicts);
  const warned = sum(studies.map(({ outcome }) => outcome.warnings.length));
  const sentences = (...all: (string | false)[]): string => all.filter(Boolean).join(' ');
  if (worst === 'fail') return { mood: worst, text: sentences(`Fail: ${named(worst)}.`, incomplete, doubted) };
  if (worst === 'close')
    return {
      mood: worst,
      text: sentences(
        `Too close to call: ${named(worst)}. The limit lies within the range of what was found.`,
        incomplete,
        doubted,
      ),
    };
  if (incomplete || doubted) return { text: sentences(incomplete, doubted) };
  if (!worst) return { text: 'No limits were set, so there is no pass or fail.' };
  return {
    mood: worst,
    text: `Pass. ${verdicts.length > 1 ? `All ${verdicts.length} rules are` : 'The rule is'} met, also at the end of ${verdicts.length > 1 ? 'their ranges' : 'its range'}.${warned > 0 ? ` Nothing else is judged: see the ${plural(warned, 'warning')} of the studies.` : ''}`,
  };
}

/** As many as fit, and a line that counts the rest. */
function fitWarnings(warnings: string[], lines: number): string[] {
  let left = lines;
  const kept = warnings.filter((text) => (left -= linesOf(text) + 0.6) >= 0);
  const rest = warnings.length - kept.length;
  return rest === 0 ? kept : [...kept, `See also ${plural(rest, 'warning')} on the next pages.`];
}

/** Every study's first figure comes before any study's second. Where the page `mustFit`, the last studies may have none. */
function fitNumbers(groups: Cover['numbers'], lines: number, mustFit: boolean): Cover['numbers'] {
  const cut = (most: number): Cover['numbers'] =>
    groups.map(({ title, figures }) => ({ title, figures: figures.slice(0, most) }));
  const height = (most: number): number =>
    sum(
      cut(most).flatMap(({ title, figures }) => [
        title ? 1.5 : 0,
        ...figures.map(({ note = '', condition }) => (note.length > 56 ? 2.2 : 1.2) + (condition ? 1.2 : 0)),
      ]),
    );
  const most = [9, 8, 7, 6, 5, 4, 3, 2, 1].find((own) => height(own) <= lines);
  return most === undefined && mustFit && groups.length > 0
    ? fitNumbers(groups.slice(0, -1), lines, true)
    : cut(most ?? 1);
}

/** Long notes get a section of their own. */
export function fitsOnCover(notes: string): boolean {
  return linesOf(notes) <= longestNotes;
}

function numbersOf({ studies }: Run, isSigned: boolean): Cover['numbers'] {
  // The labels of a certificate say enough, unless two studies are of one type or one has no result.
  const isPlain =
    new Set(studies.flatMap(({ settings, outcome }) => (outcome.status === 'ok' ? settings.type : []))).size ===
    studies.length;
  return studies.map(({ settings, outcome }) => {
    const [title, study] = [studyTitle(settings), studyOf(settings.type)];
    if (outcome.status !== 'ok')
      return { title, figures: [{ label: 'No result', value: '–', note: withoutResult[outcome.status] }] };
    const all = withSignificantDigits(study.present(outcome.result)).flatMap((block) =>
      block.kind === 'figures'
        ? block.figures
            .filter(({ verdict, detail }) => !verdict && !detail)
            .map((figure, position): Figure & { condition?: string } =>
              position === 0 ? { ...figure, condition: block.title } : figure,
            )
        : [],
    );
    if (!isSigned) return { title, figures: all };
    return { title: isPlain ? '' : title, figures: study.certified?.(outcome.result) ?? all };
  });
}

export async function coverOf(run: Run, picture: Pictures, isSigned: boolean): Promise<Cover> {
  const { results, studies, pipeline } = run;
  const verdicts = verdictsOf(run);
  const [shown, verdict] = [verdicts.slice(0, mostVerdicts), summaryOf(verdicts, run)];
  const [doubts, ofScan] = [scanWarnings({ ...results, warnings: [] }), results.warnings];
  const worded = (text: string): string => (isSigned ? withoutAdvice(text) : text);
  const all = [
    ...doubts.map(worded),
    ...studies.flatMap(({ settings, outcome }) =>
      outcome.warnings.map((text) => `${studyTitle(settings)}. ${worded(text)}`),
    ),
    ...ofScan.map(worded),
  ];
  const given = pipeline.recipe.report.notes;
  const notes = given !== undefined && fitsOnCover(given) ? given : undefined;
  const taken = [
    notes !== undefined && linesOf(notes) + 1,
    isSigned && signatureLines + linesOf(verdict.text),
    shown.length > 0 && 1.2 * shown.length + (shown.length < verdicts.length ? 3 : 2),
  ];
  const free = room - sum(taken.map(Number));
  const warnings = fitWarnings(
    all,
    Math.max(
      0.4 * free,
      free - (isSigned ? 2.4 : 5.1) * studies.length,
      Math.min(0.7 * free, sum(doubts.map(linesOf)) + doubts.length),
    ),
  );
  const rest = verdicts.length - shown.length;
  return {
    picture,
    facts: await coverFacts(run, isSigned),
    verdict,
    rules:
      shown.length > 0
        ? {
            ...verdictTable(shown),
            moods: shown.map(({ verdict }) => verdict),
            note: rest > 0 ? `The next page has ${rest} more.` : undefined,
          }
        : undefined,
    numbers: fitNumbers(numbersOf(run, isSigned), free - sum(warnings.map((text) => linesOf(text) + 0.6)), isSigned),
    warnings,
    notes,
    signatures: isSigned ? ['Inspected by', 'Approved by', 'Date'] : [],
  };
}
