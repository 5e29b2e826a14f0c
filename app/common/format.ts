import type { Triple } from './geometry';

/** Rounded to significant digits, without an exponent over the range that engineers read at a glance. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return '–';
  const magnitude = Math.abs(value);
  if (magnitude !== 0 && (magnitude < 1e-4 || magnitude >= 1e7)) {
    return Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
  }
  return String(Number(value.toPrecision(digits)));
}

/** With this many decimals, and no sign on a zero. */
export function formatFixed(value: number, decimals: number): string {
  return (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
}

export function formatPercent(fraction: number, digits = 3): string {
  return `${formatNumber(100 * fraction, digits)} %`;
}

/** The unit that keeps a stress of this size, in MPa, easy to read. */
export function stressUnit(megapascals: number): { unit: string; factor: number } {
  return Math.abs(megapascals) >= 2000 ? { unit: 'GPa', factor: 1e-3 } : { unit: 'MPa', factor: 1 };
}

export function formatStress(megapascals: number, digits = 4): string {
  const { unit, factor } = stressUnit(megapascals);
  return `${formatNumber(megapascals * factor, digits)} ${unit}`;
}

/** Lengths are in mm where the voxel size is known, and else in voxels. */
export type LengthUnit = 'mm' | 'voxels';

/** The unit that keeps lengths up to this one easy to read. */
export function lengthScale(largest: number, unit: LengthUnit): { unit: string; factor: number } {
  if (unit === 'voxels' || largest >= 1 || largest === 0) return { unit, factor: 1 };
  return largest >= 1e-3 ? { unit: 'µm', factor: 1e3 } : { unit: 'nm', factor: 1e6 };
}

/** The unit that `formatLength` or `formatStress` gives a value of this size. Any other unit stays. */
export function readableUnit(unit: string, largest: number): { unit: string; factor: number } {
  if (unit === 'mm') return lengthScale(largest, unit);
  return unit === 'MPa' ? stressUnit(largest) : { unit, factor: 1 };
}

export function formatLength(length: number, unit: LengthUnit = 'mm', digits = 4): string {
  return formatLengths([length], unit, digits);
}

/** Lengths in one shared unit, as in "5 × 5 × 10 µm". */
export function formatLengths(lengths: number[], unit: LengthUnit = 'mm', digits = 4): string {
  const { unit: name, factor } = lengthScale(Math.max(...lengths.map(Math.abs)), unit);
  return `${lengths.map((length) => formatNumber(length * factor, digits)).join(' × ')} ${name}`;
}

export function formatCoordinates(position: readonly number[]): string {
  return position.map((place) => formatNumber(place, 3)).join(', ');
}

/** From the corner of the prepared scan. It keeps to that unit, so that all positions of a report can be compared. */
export function formatPosition(position: readonly number[], unit: LengthUnit = 'mm'): string {
  return `(${formatCoordinates(position)}) ${unit}`;
}

export function formatVoxelSize(size: Triple): string {
  return formatLengths(size.every((edge) => edge === size[0]) ? [size[0]] : size, 'mm', 6);
}

export function formatSize(size: readonly number[]): string {
  return size.join(' × ');
}

export function formatBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${formatNumber(bytes / 1000 ** power, 3)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 90) return `${formatNumber(seconds, 2)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatNumber(seconds / 3600, 2)} h`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** "x", "x and y", "x, y and z". Past `most` items, the rest are counted. */
export function listOf(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed the value. */
export function roundDown(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return ([5, 2].find((step) => step * power <= value) ?? 1) * power;
}

/** The end of a sentence on how something was solved. */
export function onRanks({ ranks }: { ranks?: number }): string {
  return ranks ? `, on ${ranks} MPI ranks` : '';
}

/** The name itself, or else the first of "name 2", "name 3" and so on that is not taken. */
export function unusedName(name: string, taken: readonly string[]): string {
  let candidate = name;
  for (let number = 2; taken.includes(candidate); number++) candidate = `${name} ${number}`;
  return candidate;
}

/** From N/mm. */
export function formatSpringRate(rate: number): string {
  return rate >= 1e3 ? `${formatNumber(rate / 1e3)} kN/mm` : `${formatNumber(rate)} N/mm`;
}

export function formatForce(newtons: number, digits = 4): string {
  return Math.abs(newtons) < 1e3 ? `${formatNumber(newtons, digits)} N` : `${formatNumber(newtons / 1e3, digits)} kN`;
}
