// A cone beam sees the ends of a scan from only some angles, and the solid comes out darker there.
import { sum } from '../../common/geometry';
import type { Flatness } from './plateaus';
import { quantiles, type Sample } from './samples';

/** Of the scan's length. What is darker over more than this is another material. */
const longestShadow = 0.2;
const mostGroups = 64;

/** The slices in shadow at the start and at the end. */
export function findShadows(samples: Sample[], { plateaus, limit }: Flatness, slices: number): [number, number] {
  const solids = plateaus.length > 1 ? plateaus.slice(1) : [];
  if (solids.length === 0 || slices < 40) return [0, 0];
  const air = plateaus[0].grey;
  const contrast = solids.reduce((most, own) => (own.share > most.share ? own : most)).grey - air;
  const groups = Math.min(mostGroups, slices >> 1);
  const counts = Array.from({ length: groups }, () => ({ solid: 0, dim: 0 }));
  for (const { z, smooth, roughness } of samples) {
    const [share, own] = [(smooth - air) / contrast, counts[Math.floor((z * groups) / slices)]];
    if (share < 0.25) continue;
    own.solid++;
    if (share < 0.8 && roughness < Math.max(limit, 0.1 * contrast)) own.dim++;
  }
  const typical = sum(counts.map(({ solid }) => solid)) / groups;
  const dimness = counts.map(({ solid, dim }) => (solid > 0.6 * typical ? dim / solid : 0));
  const [usual] = quantiles(dimness, 0.6);
  const shadowOf = (fromEnd: number[]): number => {
    const length = fromEnd.findIndex((share) => share < 1.5 * usual + 0.02);
    if (fromEnd[0] < usual + 0.3 || length < 1 || length > longestShadow * groups) return 0;
    // It begins as a thin rim, which few samples meet.
    return Math.ceil(((1.5 * length + 1.5) * slices) / groups);
  };
  return [shadowOf(dimness), shadowOf([...dimness].reverse())];
}
