// What every field for text does with it between the first key and the saving.
import { onMounted, ref, watch, type Ref } from 'vue';
import { useDrafts, type DraftPlace } from '../stores/drafts';
import { useProject } from '../stores/project';
import { addressOf } from './field-address';

export interface Drafted {
  text: string;
  /** Resolves to the reason if the text is refused. */
  save: (text: string) => Promise<string | undefined> | string | undefined;
}

/** A refused text stays, with its reason, until it is mended or reverted. */
export function useDraft(
  element: Readonly<Ref<HTMLElement | null>>,
  field: Drafted,
  problem: Ref<string | undefined>,
): { draft: Ref<string>; typed: () => void; commit: () => Promise<void>; revert: () => void } {
  const [project, drafts] = [useProject(), useDrafts()];
  const { opening, path = '' } = project.state ?? {};
  const draft = ref(field.text);
  const place = ref<DraftPlace>();
  let [isDirty, sending]: [boolean, string | undefined] = [false, undefined];

  function locate(): void {
    const address = element.value && addressOf(element.value);
    if (address) place.value = { project: path, address };
  }

  function revert(): void {
    [draft.value, problem.value, isDirty] = [field.text, undefined, false];
    if (place.value) drafts.keep(place.value);
  }

  function typed(): void {
    if (draft.value === field.text && sending === undefined) return revert();
    // The card around it may have been renamed.
    if (!isDirty) locate();
    isDirty = true;
    if (place.value) drafts.keep(place.value, draft.value);
  }

  async function commit(): Promise<void> {
    // A field also loses the focus when its project makes way for another.
    if (!isDirty || sending === draft.value || project.state?.opening !== opening) return;
    const sent = (sending = draft.value);
    const refusal = await field.save(sent);
    problem.value = refusal;
    if (sending === sent) sending = undefined;
    if (!refusal && draft.value === sent) revert();
  }

  onMounted(locate);
  watch(
    () => place.value && drafts.textAt(place.value),
    (kept) => {
      if (kept === undefined || (kept === field.text && sending === undefined)) revert();
      else [draft.value, isDirty] = [kept, true];
    },
  );
  watch(
    () => field.text,
    () => isDirty || revert(),
  );
  return { draft, typed, commit, revert };
}
