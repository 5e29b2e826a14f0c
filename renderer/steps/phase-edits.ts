// Changes to a recipe that keep its phases in step with its labels.
import type { PhaseInput, RecipeInput } from '../../app/project/recipe';

/** The entry of a label, which is added if the recipe has none. */
export function phaseOf(recipe: RecipeInput, label: number): PhaseInput {
  const phases = (recipe.phases ??= []);
  const found = phases.find((phase) => phase.label === label);
  return found ?? phases[phases.push({ label }) - 1];
}

/** Names and materials go from the old labels to the new ones in order, from dark to bright. */
export function relabel(recipe: RecipeInput, labels: number[]): void {
  const before = [...(recipe.phases ?? [])].sort((left, right) => left.label - right.label);
  recipe.phases = labels.map((label, position) => ({ ...before.at(position), label }));
}

export function countedLabels(count: number): number[] {
  return Array.from({ length: count }, (_, label) => label);
}
