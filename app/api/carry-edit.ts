// What an edit in the window brings with it, so that the rest of the recipe stays true.
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../common/errors';
import { valueAt } from '../common/input-path';
import { followPreparation } from '../project/follow';
import { linksOf, mapLinks } from '../project/linked-files';
import type { Pipeline } from '../project/pipeline';
import type { Recipe, RecipeInput } from '../project/recipe';
import type { StepCache } from '../project/step-cache';
import { fingerprintOfChoices } from '../project/suggest';
import { designSchema, type DesignSettings } from '../scans/designs/settings';
import { unwrapPath } from '../system/files';
import { pinPores } from './pin-pores';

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

/** A pasted path loses its quotes. */
function unwrapLinks(input: RecipeInput, before: Recipe): RecipeInput {
  return mapLinks(input, (link, place) => (link === valueAt(before, place) ? link : unwrapPath(link)));
}

/** A design is a kind of lattice or a file. The one that is chosen displaces the other, and a file its thickness too. */
function carryDesigns(input: RecipeInput, before: Recipe): RecipeInput {
  const carried = structuredClone(input);
  for (const { place } of linksOf(input).filter(({ noun }) => noun === 'design')) {
    const [was, is] = [before, carried].map(
      (recipe) => valueAt(recipe, place.slice(0, -1)) as Partial<DesignSettings> | undefined,
    );
    if (!was || !is) continue;
    if (was.path === undefined) {
      for (const key of ['kind', 'strutDiameter', 'wallThickness', 'relativeDensity'] as const)
        if (was[key] !== undefined && isDeepStrictEqual(valueAt(designSchema.parse(is), [key]), was[key]))
          is[key] = undefined;
    } else if (was.kind === undefined && is.kind !== undefined) is.path = is.nodes = undefined;
  }
  return carried;
}

/** `given` must be a valid recipe. */
export async function carryEdit(given: RecipeInput, before: Pipeline, cache: StepCache): Promise<RecipeInput> {
  const input = await pinPores(carryDesigns(unwrapLinks(given, before.recipe), before.recipe), before, cache);
  const after = before.with(input);
  const followed = await followPreparation(input, before, after).catch((error: unknown) => {
    // The step that cannot run says so itself.
    if (error instanceof InputError) return input;
    throw error;
  });
  return carrySpecimen(carryStrokes(followed, before.recipe, after.recipe), before.recipe, after.recipe);
}
