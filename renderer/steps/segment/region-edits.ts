// Changes to a recipe that keep the names of its regions in step.
import type { RecipeInput } from '../../../app/project/recipe';

export const combinations = {
  union: 'What lies in any of these',
  intersection: 'What lies in all of these',
  difference: 'The first, less the others',
};
const combinationKeys = Object.keys(combinations) as (keyof typeof combinations)[];

function namers({ studies, clean }: RecipeInput): { region?: unknown; id?: string | number; type?: string }[] {
  return [...(studies ?? []), ...(clean ?? [])] as { region?: unknown }[];
}

export function renameRegion(recipe: RecipeInput, from: string, to: unknown): void {
  const renamed = (name: unknown): string => (String(name) === from ? to : name) as string;
  for (const region of recipe.regions ?? []) {
    region.name = renamed(region.name);
    for (const key of combinationKeys) region[key] &&= region[key].map(renamed);
  }
  for (const namer of namers(recipe)) namer.region &&= renamed(namer.region);
}

/** In words. */
export function usersOf(recipe: RecipeInput, name: string): string[] {
  const regions = (recipe.regions ?? []).filter((region) =>
    combinationKeys.some((key) => region[key]?.map(String).includes(name)),
  );
  const others = namers(recipe).filter(({ region }) => String(region) === name);
  return [
    ...regions.map((region) => `the region "${region.name}"`),
    ...others.map(({ id, type }) => (type ? `the study "${String(id ?? type)}"` : 'a step of the clean-up')),
  ];
}
