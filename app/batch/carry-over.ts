// What a run of a batch does not take from the project, since it is true only of the project's own specimen.
import { isEdit } from '../imaging/edits';
import type { RecipeInput } from '../project/recipe';
import { mirrorsOddly } from '../scans/frame';

/** `isOther`: the run has another scan. `isRenumbered`: its pores may have other numbers. */
export function carryOver(
  input: RecipeInput,
  { isOther, isRenumbered }: { isOther: boolean; isRenumbered: boolean },
): { input: RecipeInput; remarks: string[] } {
  const remarks = new Set<string>();
  const report = input.report && {
    ...input.report,
    title: undefined,
    views: undefined,
    ...(isOther && { notes: undefined, pins: undefined }),
  };
  const studies = input.studies?.map((study) => {
    if (isOther && (study.edits as unknown[] | undefined)?.length) {
      remarks.add("The particles that were split or merged by hand in the project's own scan were not corrected here.");
      return { ...study, edits: undefined };
    }
    const keys = [...(isRenumbered ? ['fill'] : []), ...(isOther ? ['fillAt'] : [])];
    const dropped = keys.filter((key) => (study[key] as unknown[] | undefined)?.length);
    if (dropped.length === 0) return study;
    remarks.add('No pore was filled for a what-if, since those that the project names are not the same pores here.');
    // Filling pores ranks them too, and that stays.
    return { ...study, effect: true, ...Object.fromEntries(dropped.map((key) => [key, undefined])) };
  });
  if (isOther && (input.clean?.some(isEdit) || input.surface?.designed?.length))
    remarks.add(
      "The edits that were made by hand on the project's own scan were applied here too, at the same places.",
    );
  if (isOther && mirrorsOddly(input.chosen?.prepare) && mirrorsOddly(input.prepare))
    remarks.add(
      "The project's own scan is mirrored, and its flip was applied here too. Choose anew for scans that are not.",
    );
  return { input: { ...input, report, studies }, remarks: [...remarks] };
}
