// Lengths, angles and diameters between places on a slice.
import { formatLength, formatNumber, type LengthUnit } from '../../../app/common/format';
import { clamp, cross, dot, perAxis, type Triple } from '../../../app/common/geometry';

export interface Measurement {
  kind: 'ruler' | 'angle' | 'diameter';
  /** In voxels. An angle has its tip in the second, and a circle passes through all three. */
  places: Triple[];
}

/** The edges of a voxel, in a unit of length or, for a field in reciprocal space, in 1/nm. */
export interface Measure {
  edges: Triple;
  unit: LengthUnit | '1/nm';
}

export function formatDistance(distance: number, { unit }: Measure): string {
  return unit === '1/nm' ? `${formatNumber(distance, 3)} /nm` : formatLength(distance, unit, 3);
}

/** Empty while it lacks a place. */
export function readingOf({ kind, places }: Measurement, measure: Measure): string {
  if (places.length < (kind === 'ruler' ? 2 : 3)) return '';
  const way = (from: number, to: number): Triple =>
    perAxis((axis) => (places[to][axis] - places[from][axis]) * measure.edges[axis]);
  const back = way(1, 0);
  if (kind === 'ruler') return formatDistance(Math.hypot(...back), measure);
  const onward = way(1, 2);
  const legs = Math.hypot(...back) * Math.hypot(...onward);
  if (legs === 0) return '';
  if (kind === 'angle') return `${((180 / Math.PI) * Math.acos(clamp(dot(back, onward) / legs, -1, 1))).toFixed(1)}°`;
  // By the law of sines.
  const sine = Math.hypot(...cross(back, onward)) / legs;
  return sine < 1e-3 ? 'The points lie on a line' : `⌀ ${formatDistance(Math.hypot(...way(0, 2)) / sine, measure)}`;
}
