// The ranges of the count and of the percentiles.
import { formatNumber } from '../../../common/format';
import { clamp } from '../../../common/geometry';
import { groupingOf, type Watershed } from '../../../orientations/particles';
import type { ErrorBudget } from '../../core/error-budget';
import type { StudyContext } from '../../core/study';
import { combine, reachOf, type Part } from '../../shared/budget/budget';
import { percentileNames, percentiles, type Distribution } from '../../shared/particles/distribution';
import { sizeByThreshold } from '../../shared/particles/threshold';

const sensitivityMove = 0.15;

/** The trials count cut particles too and know no corrections, so only their ratios are used. */
async function moveSensitivity(watershed: Watershed, sensitivity: number, context: StudyContext): Promise<Part> {
  const tried = [0, -1, 1].map((sign) => clamp(sensitivity + sign * sensitivityMove, 0, 1));
  const { value } = await context.keep('particle-trials', [watershed.key, tried], async () => {
    const measures: number[][] = [];
    for (const own of tried) {
      const sizes = await context.engine.run('particle-sizes', { grouping: groupingOf(watershed, own) });
      const diameterAt = (share: number): number => Math.cbrt(sizes[Math.floor(share * sizes.length)] ?? 0);
      measures.push([sizes.length, ...percentileNames.map((name) => diameterAt(percentiles[name]))]);
    }
    return measures;
  });
  const [used, ...moved] = value;
  return {
    reaches: used.map((own, measure) => reachOf(moved.map((other) => other[measure] / own))),
    method: `The sensitivity moved from ${formatNumber(tried[1], 2)} to ${formatNumber(tried[2], 2)}.`,
    advice: 'Look at the slices, and choose the sensitivity that parts the particles as you would.',
  };
}

/** The share of a sample below a percentile scatters as a binomial count does. */
function sampleOf(sizes: Distribution): Part {
  const count = sizes.effectiveCount;
  const reaches = percentileNames.map((name) => {
    const share = percentiles[name];
    const error = 1.96 * Math.sqrt((share * (1 - share)) / count);
    return reachOf([share - error, share + error].map((end) => (sizes.at(end) ?? NaN) / (sizes.at(share) ?? NaN)));
  });
  return {
    reaches: [[0, 0], ...reaches],
    method: 'How well the whole particles stand for their material, at 95 % confidence.',
    advice: 'Scan more particles.',
  };
}

export async function budgetOfParticles(
  watershed: Watershed,
  { sensitivity, count, sizes }: { sensitivity: number; count: number; sizes: Distribution },
  context: StudyContext,
): Promise<ErrorBudget> {
  const power = watershed.size.includes(1) ? 1 / 2 : 1 / 3;
  return combine(
    [
      { name: 'count', value: count },
      ...percentileNames.map((name) => ({ name, value: sizes.at(percentiles[name]) ?? 0 })),
    ],
    {
      splitting: await moveSensitivity(watershed, sensitivity, context),
      threshold: await sizeByThreshold(context.image, watershed.selection.wanted, [0, power, power, power]),
      sample: sampleOf(sizes),
    },
    'particles under three voxels wide, and those that touch without a neck',
  );
}
