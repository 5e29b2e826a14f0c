import { unusedName } from '../../app/common/format';
import type { RecipeInput } from '../../app/project/recipe';
import { get } from '../api';
import { branchWith } from '../forms/schema';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';

export type NewStudy = NonNullable<RecipeInput['studies']>[number] & { id: string };

/** A study for the open project. `inputs` take the place of those that its type starts with. */
export async function newStudy(type: string, inputs?: object): Promise<NewStudy> {
  const [{ state }, catalogue] = [useProject(), useCatalogue()];
  const id = unusedName(type, state?.studies.map((study) => study.id) ?? []);
  const start = inputs ?? catalogue.known.studies.find((study) => study.type === type)?.starter;
  // Fluid would pass around a specimen that stands in air, so it is tested with sealed sides.
  if (
    type === 'permeability' &&
    (state?.recipe.chosen?.answers?.specimen ?? state?.recipe.specimen ?? 'none') !== 'none'
  )
    return { id, type, boundary: 'specimen', ...start };
  // The boundary was chosen for the scan, so it holds for each study that can take it.
  const boundaries = branchWith(catalogue.schemasAt('studies'), 'type', type).properties?.boundary?.enum;
  if (!boundaries?.includes('mirror')) return { id, type, ...start };
  const named =
    state?.recipe.studies?.flatMap(({ boundary }) =>
      boundary === 'mirror' || boundary === 'periodic' ? boundary : [],
    ) ?? [];
  const chosen = named.length > 0 ? named : [await get<string | null>('/boundary').catch(() => null)];
  return { id, type, ...(chosen.includes('mirror') && { boundary: 'mirror' }), ...start };
}
