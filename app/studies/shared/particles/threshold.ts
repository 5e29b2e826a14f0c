import { sum } from '../../../common/geometry';
import { fractionsBetween } from '../../../common/histogram';
import type { SegmentedImage } from '../../core/study';
import { reachOf, type Part } from '../budget/budget';
import { noThreshold, thresholdPart } from '../budget/threshold';

/** For sizes that follow the phase's volume, each to its own power. */
export async function sizeByThreshold(image: SegmentedImage, wanted: number[], powers: number[]): Promise<Part> {
  const range = await image.thresholdRange();
  if (!range) return noThreshold;
  const shareAt = (thresholds: number[]): number =>
    sum(fractionsBetween(range.histogram, thresholds).filter((_, position) => wanted.includes(position)));
  const ratios = [range.low, range.high].map((moved) => shareAt(moved) / shareAt(range.used));
  return thresholdPart(
    range,
    powers.map((power) => reachOf(ratios.map((ratio) => ratio ** power))),
  );
}
