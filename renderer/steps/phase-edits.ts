// Changes to a recipe that keep its phases in step with its labels.
import { fractionsBetween, type Histogram } from '../../app/common/histogram';
import { matchBest } from '../../app/common/matching';
import type { PhaseInput, RecipeInput } from '../../app/project/recipe';

/** The entry of a label, which is added if the recipe has none. */
export function phaseOf(recipe: RecipeInput, label: number): PhaseInput {
  const phases = (recipe.phases ??= []);
  const found = phases.find((phase) => phase.label === label);
  return found ?? phases[phases.push({ label }) - 1];
}

/**
 * Names and materials go from the old labels to the new ones that are most like them, and otherwise in order from dark to
 * bright. `likeness` takes positions in that order.
 */
export function relabel(
  recipe: RecipeInput,
  labels: number[],
  likeness = (old: number, fresh: number): number => -Math.abs(old - fresh),
): void {
  const before = [...(recipe.phases ?? [])].sort((left, right) => left.label - right.label);
  const matches = matchBest(before.length, labels.length, likeness);
  recipe.phases = labels.map((label, position) => ({ ...before[matches[position] ?? -1], label }));
}

/** How much of their voxels a phase between the old thresholds and one between the new have in common. */
export function overlapOf(
  histogram: Histogram,
  before: number[],
  after: number[],
): (old: number, fresh: number) => number {
  const ends = (thresholds: number[]): number[] => [
    0,
    ...thresholds.map((value) => fractionsBetween(histogram, [value])[0]),
    1,
  ];
  const [from, to] = [ends(before), ends(after)];
  return (old, fresh) => {
    // The darkest stays the darkest, even where it is empty.
    if (old === 0 && fresh === 0) return 2;
    const shared = Math.min(from[old + 1] ?? 0, to[fresh + 1]) - Math.max(from[old] ?? 1, to[fresh]);
    return shared / Math.max(1e-12, Math.max(from[old + 1] ?? 1, to[fresh + 1]) - Math.min(from[old] ?? 1, to[fresh]));
  };
}

export function countedLabels(count: number): number[] {
  return Array.from({ length: count }, (_, label) => label);
}
