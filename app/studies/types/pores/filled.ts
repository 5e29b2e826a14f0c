// The pores that a what-if fills.
import { InputError } from '../../../common/errors';
import { formatNumber, listOf } from '../../../common/format';
import { axes, perAxis } from '../../../common/geometry';
import { readSlice } from '../../../engine/volume-file';
import type { Shape } from '../../../imaging/operations/operation';
import type { MeasuredPores } from '../../shared/pore-table';
import type { PoreInputs } from './inputs';

/** `numbers` rise. */
export async function findFilled(
  { fill = [], fillAt = [] }: PoreInputs,
  pores: MeasuredPores,
  { size, spacing }: Shape,
): Promise<{ numbers: number[]; warnings: string[] }> {
  const unknown = fill.filter((number) => number > pores.count).map(String);
  if (unknown.length > 0)
    throw new InputError(
      'no-such-pore',
      `There are ${pores.count} pores, so "fill" cannot name ${listOf(unknown, 5)}. Their numbers change with the segmentation.`,
    );
  const [numbers, warnings] = [new Set(fill), [] as string[]];
  for (const point of fillAt) {
    const from = perAxis((axis) => Math.floor(point[axis] / spacing[axis]));
    const isInside = axes.every((axis) => from[axis] >= 0 && from[axis] < size[axis]);
    const number = isInside && (await readSlice(pores.numbers, { from, size: [1, 1, 1], step: [1, 1, 1] }))?.values[0];
    if (number) numbers.add(number);
    else
      warnings.push(`No pore lies at ${point.map((part) => formatNumber(part)).join(', ')}, so none was filled there.`);
  }
  return { numbers: [...numbers].sort((left, right) => left - right), warnings };
}
