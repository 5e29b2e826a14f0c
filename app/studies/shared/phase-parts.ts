// A phase with many orientations is solved as many parts, and reported as one.
import { sum } from '../../common/geometry';

/** The parts of each phase, in the order of their first. */
export function groupByName<Part extends { name: string }>(parts: Part[]): Part[][] {
  const groups = new Map<string, Part[]>();
  for (const part of parts)
    groups
      .set(part.name, groups.get(part.name) ?? [])
      .get(part.name)
      ?.push(part);
  return [...groups.values()];
}

type Value = number | number[];

/**
 * One entry for each phase. Its `weight` is the sum of its parts', and its numbers and lists of numbers are their
 * weighted means, except for the keys that are named as `largest` and `least`.
 */
export function mergeParts<Part extends { name: string }>(
  parts: Part[],
  weight: keyof Part,
  { largest, least }: { largest?: keyof Part; least?: keyof Part },
): Part[] {
  return groupByName(parts).map((group) => {
    if (group.length === 1) return group[0];
    const weights = group.map((part) => part[weight] as number);
    const mean = (values: number[]): number => sum(values.map((value, at) => value * weights[at])) / sum(weights);
    const merge = (key: keyof Part): unknown => {
      const [values, first] = [group.map((part) => part[key] as Value), group[0][key]];
      if (Array.isArray(first)) return first.map((_, entry) => mean(values.map((list) => (list as number[])[entry])));
      if (typeof first !== 'number') return first;
      const combine = key === largest ? Math.max : key === least ? Math.min : undefined;
      return key === weight ? sum(weights) : combine ? combine(...(values as number[])) : mean(values as number[]);
    };
    return Object.fromEntries(Object.keys(group[0]).map((key) => [key, merge(key as keyof Part)])) as Part;
  });
}
