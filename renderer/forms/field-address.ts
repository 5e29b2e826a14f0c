// Where a field lies in the window, and the way there.
import { promiseTimeout } from '@vueuse/core';
import type { StepName } from '../../app/api/state';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';

export interface FieldAddress {
  step: StepName;
  study?: string;
  /** The names of the cards around it, such as "Phase metal". */
  within: string[];
  label: string;
}

const panel = 'main > .panel';

/** The step that edits each key at the top of a recipe. The rest belong to the segmentation. */
const steps: Partial<Record<string, StepName>> = {
  ...{ name: 'scan', scan: 'scan', prepare: 'prepare', phases: 'materials', report: 'report', batch: 'batch' },
  ...{ grid: 'studies', studies: 'studies', cluster: 'studies' },
};

export function stepOf(key: string | number): StepName {
  return steps[key] ?? 'segment';
}

function cardsAround(element: Element): string[] {
  const card = element.parentElement?.closest('[aria-label]');
  if (!card || card.matches(panel)) return [];
  return [...cardsAround(card), card.getAttribute('aria-label') ?? ''];
}

/** Nothing for a field that is no input of the project. */
export function addressOf(element: Element): FieldAddress | undefined {
  if (!element.closest(panel)) return undefined;
  const { step } = useLayout();
  const study = step === 'studies' ? useFieldView().study?.id : undefined;
  return { step, study, within: cardsAround(element), label: element.getAttribute('aria-label') ?? '' };
}

function find({ within, label }: FieldAddress): HTMLElement | undefined {
  const labelled = [...document.querySelectorAll<HTMLElement>(`${panel} [aria-label]`)];
  const inPlace = labelled.filter((element) => within.every((card) => cardsAround(element).includes(card)));
  return [label, `${label} setting`]
    .map((wanted) => inPlace.find((element) => element.getAttribute('aria-label') === wanted))
    .find(Boolean);
}

/** Shows the step, unfolds what hides the field, and puts the cursor in it. */
export async function goToField(address: FieldAddress): Promise<void> {
  useLayout().step = address.step;
  if (address.study !== undefined) useFieldView().chosenStudy = address.study;
  // Some panels are drawn only once their data has come.
  for (const wait of [0, 100, 400, 1000]) {
    await promiseTimeout(wait);
    const found = find(address);
    if (!found) continue;
    for (let fold = found.closest('details'); fold; fold = fold.parentElement?.closest('details') ?? null)
      fold.open = true;
    found.scrollIntoView({ block: 'center' });
    (found.querySelector<HTMLElement>('input, select, textarea') ?? found).focus();
    return;
  }
}
