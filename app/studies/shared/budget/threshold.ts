// What the budgets of moduli and of porosity both say about the threshold.
import { formatNumber, formatPercent, listOf } from '../../../common/format';
import type { ThresholdRange } from '../../../imaging/threshold-range';
import type { Reach } from '../../core/error-budget';
import type { Part } from './budget';

export const noThreshold: Part = {
  reaches: null,
  method: 'Not estimated, since the phases do not come from thresholds on grey values.',
};

export function thresholdPart({ low, high }: ThresholdRange, reaches: Reach[]): Part {
  // That of a phase which the scan lacks does not move.
  const spans = low.flatMap((from, position) =>
    from < high[position] ? `from ${formatNumber(from, 3)} to ${formatNumber(high[position], 3)}` : [],
  );
  return {
    reaches,
    method: `Moved ${listOf(spans)}, as the noise and blur allow.`,
    advice:
      'Scan with finer voxels and less noise. A porous body can also be weighed, and segmented by its known density.',
  };
}

export function unseenPores(porosity: number): Omit<Part, 'reaches'> {
  return {
    method: `Pores too small to be found are taken to hold up to ${formatPercent(porosity, 2)} of the volume.`,
    advice: 'Scan with finer voxels, or weigh the specimen.',
  };
}
