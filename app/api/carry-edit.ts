// What an edit in the window brings with it, so that the rest of the recipe stays true.
import { InputError } from '../common/errors';
import { followPreparation } from '../project/follow';
import type { Pipeline } from '../project/pipeline';
import type { Recipe, RecipeInput } from '../project/recipe';
import { fingerprintOfChoices } from '../project/suggest';

/** The classifier's strokes wait while another method is looked at. */
function carryStrokes(input: RecipeInput, before: Recipe, after: Recipe): RecipeInput {
  const [was, is] = [before.segment, after.segment];
  if (was.method === 'classifier' && is.method !== 'classifier' && was.strokes.length > 0)
    return { ...input, keptStrokes: was.strokes };
  if (was.method === 'classifier' || is.method !== 'classifier' || is.strokes.length > 0) return input;
  return { ...input, segment: { method: 'classifier', strokes: input.keptStrokes }, keptStrokes: undefined };
}

/** A kind of specimen that the user picks is an answer, which holds when the choices are made again. */
function carrySpecimen(input: RecipeInput, before: Recipe, after: Recipe): RecipeInput {
  if (!input.chosen || before.specimen === after.specimen) return input;
  const wasAutomatic = input.chosen.choices === fingerprintOfChoices({ ...after, specimen: before.specimen });
  const answers = { ...input.chosen.answers, specimen: after.specimen };
  return {
    ...input,
    chosen: { ...input.chosen, answers, ...(wasAutomatic && { choices: fingerprintOfChoices(after) }) },
  };
}

/** `input` must be a valid recipe. */
export async function carryEdit(input: RecipeInput, before: Pipeline): Promise<RecipeInput> {
  const after = before.with(input);
  const followed = await followPreparation(input, before, after).catch((error: unknown) => {
    // The step that cannot run says so itself.
    if (error instanceof InputError) return input;
    throw error;
  });
  return carrySpecimen(carryStrokes(followed, before.recipe, after.recipe), before.recipe, after.recipe);
}
