// The model of a scan as users are shown it.
import { formatLength, formatNumber, formatPercent, listOf, type LengthUnit } from './format';

export interface ModelFacts {
  /** Grey values. */
  air?: number;
  materials: number[];
  holder?: number;
  /** Standard deviations, in voxels and in grey values. */
  blur: number;
  noise: number;
  /** How far the contrast drifts across the specimen, as a share of it. Null where that is not measured. */
  drift: number | null;
  /** The diameter of the smallest pore that is found, in the scan's unit of length. */
  smallestPore: number | null;
}

export function describeModel(
  { air, materials, holder, blur, noise, drift, smallestPore }: ModelFacts,
  unit: LengthUnit,
): string[][] {
  const grey = (value: number): string => formatNumber(value, 5);
  const levels = [
    air === undefined ? 'no air' : `air ${grey(air)}`,
    `${materials.length > 1 ? 'solids' : 'solid'} ${listOf(materials.map(grey))}`,
    ...(holder === undefined ? [] : [`holder ${grey(holder)}, left out`]),
  ];
  const quality = [
    `blur ${formatNumber(blur, 2)} voxels`,
    `noise ${air === undefined ? grey(noise) : formatPercent(noise / (materials[0] - air), 2)}`,
    ...(drift === null ? [] : [`drift ${formatPercent(drift, 2)}`]),
  ];
  return [
    ['Grey levels', levels.join('; ')],
    ['Image quality', quality.join(', ')],
    ...(smallestPore === null ? [] : [['Smallest pore', `about ${formatLength(smallestPore, unit, 2)} across`]]),
  ];
}
