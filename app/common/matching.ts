/** For each new item, the old one that is most like it, if one is left. The best pairs are made first. */
export function matchBest(
  before: number,
  after: number,
  likeness: (old: number, fresh: number) => number,
): (number | undefined)[] {
  const pairs = Array.from({ length: before * after }, (_, pair) => [pair % before, Math.floor(pair / before)]);
  const matches = Array<number | undefined>(after).fill(undefined);
  for (const [old, fresh] of pairs.sort(([one, two], [three, four]) => likeness(three, four) - likeness(one, two))) {
    if (matches[fresh] === undefined && !matches.includes(old)) matches[fresh] = old;
  }
  return matches;
}
