// Materials that do not suit the phases that they were given to.
import { isDeepStrictEqual } from 'node:util';
import { formatPercent, listOf } from '../common/format';
import { sum } from '../common/geometry';
import { findInLibrary } from '../materials/library';
import type { PhaseShare } from './image-pipeline';
import type { Recipe } from './recipe';

/** Below this share of the specimen, counting something twice matters less than the spread of a typical value. */
const leastCountedTwice = 0.02;

/** Solids that differ in the scan seldom have one material, unless they are the labels of grains. */
export function sharedMaterialWarnings(phases: PhaseShare[], { chosen, segment }: Recipe): string[] {
  const solids = phases.filter(({ material, voxels }) => typeof material === 'object' && voxels > 0);
  const alike = solids.filter((own) =>
    solids.some((other) => other !== own && isDeepStrictEqual(own.material, other.material)),
  );
  if (!chosen || segment.method === 'labels' || alike.length === 0) return [];
  const names = listOf(
    alike.map(({ name }) => `"${name}"`),
    4,
  );
  return [
    `The phases ${names} differ in the scan, but have the same material, so the stiffness is that of one solid. Give each its own.`,
  ];
}

/** Graphite is as dark as a pore in a scan, so it usually is the empty phase. */
export function bulkValueWarnings(phases: PhaseShare[]): string[] {
  const empty = sum(phases.filter(({ material }) => material === 'void').map(({ fraction }) => fraction));
  const names = new Set(phases.map(({ material }) => (typeof material === 'object' ? material.name : undefined)));
  return [...names].flatMap((name) => {
    const includes = findInLibrary(name ?? '')?.includes;
    return includes && empty >= leastCountedTwice
      ? `The library's values for ${name} already include ${includes}. If the ${formatPercent(empty, 2)} of the scan that is empty is the same, it counts twice, and the results are too low. Then enter the values of the matrix alone.`
      : [];
  });
}
