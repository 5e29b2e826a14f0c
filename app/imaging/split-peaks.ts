// A histogram cannot tell a rare phase from noise, so its methods may cut one phase in two. The scan's levels show when.
import { formatNumber, listOf } from '../common/format';
import { coarsen, findPeaks, fractionsBetween, quantile, type Histogram } from '../common/histogram';
import type { Statistics } from '../engine/protocol/volume-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import type { Mask } from './mask-record';
import { halfways } from './model/settings';
import { labelsOf, surveyScan, type Survey } from './model/survey';
import { planSegmentation, type HistogramMethod, type Plan } from './segment-rules';

interface CheckedPlan {
  plan: Plan;
  splitPeaks: number[];
  remarks: string[];
}

/** Where pores are too few for a peak of their own, the air around the specimen shows their grey value. */
function statisticsFor(settings: HistogramMethod, { statistics }: GreyVolume, mask: Mask | undefined): Statistics {
  if (!mask || settings.method === 'threshold') return statistics;
  const wanted = 'classes' in settings ? settings.classes : 2;
  return settings.method === 'density' || findPeaks(mask.statistics.histogram).length >= wanted
    ? mask.statistics
    : statistics;
}

/** The blurred surface of a part would pass for its dark phase, and outnumber its pores. */
function clearOfSkin(plan: Plan, mask: Mask | undefined): Plan {
  return 'rule' in plan && plan.rule.kind === 'local' && mask?.surface
    ? { ...plan, rule: { ...plan.rule, skin: 2 } }
    : plan;
}

function thresholdsOf(plan: Plan): number[] {
  if (!('rule' in plan)) return plan.thresholds ?? [];
  const { rule } = plan;
  return rule.kind === 'local' ? [rule.start] : rule.kind === 'watershed' ? halfways(rule.levels) : [];
}

/** A threshold in a valley needs no closer look. */
function isOnSlope(histogram: Histogram, threshold: number): boolean {
  const width = (quantile(histogram, 0.999) - quantile(histogram, 0.001)) / 24;
  const near = fractionsBetween(histogram, [threshold - width / 2, threshold + width / 2])[1];
  const { counts } = coarsen(
    histogram,
    Math.ceil((histogram.counts.length * histogram.binWidth) / Math.max(width, histogram.binWidth)),
  );
  return near > (0.2 * Math.max(...counts)) / counts.reduce((total, count) => total + count);
}

function splitsPeak(threshold: number, { levels, noise }: Survey, histogram: Histogram): boolean {
  const greys = levels.map(({ grey }) => grey);
  const above = greys.findIndex((grey) => grey > threshold);
  // Beyond the outermost levels there is only noise, and what is too rare to have been seen.
  if (above < 1) return Math.min(...fractionsBetween(histogram, [threshold])) > 0.005;
  const gap = greys[above] - greys[above - 1];
  return (
    Math.min(greys[above] - threshold, threshold - greys[above - 1]) <
    Math.min(0.3 * gap, Math.max(0.2 * gap, 2.5 * noise))
  );
}

function planFromLevels(plan: Plan, levels: number[]): Plan {
  const thresholds = halfways(levels).map((value) => Number(value.toPrecision(6)));
  if (!('rule' in plan)) return { thresholds };
  const { rule } = plan;
  return { ...plan, rule: rule.kind === 'local' ? { ...rule, start: thresholds[0] } : { kind: 'watershed', levels } };
}

/** What a method asks of the engine. One that finds its own thresholds takes the model's where its own split a peak. */
export async function planWithModel(
  settings: HistogramMethod,
  grey: GreyVolume,
  mask: Mask | undefined,
  runtime: StepRuntime,
): Promise<CheckedPlan> {
  const statistics = statisticsFor(settings, grey, mask);
  const plan = clearOfSkin(planSegmentation(settings, { ...grey, statistics }), mask);
  const [thresholds, { min, max }] = [thresholdsOf(plan), statistics];
  const idle = 'rule' in plan ? [] : thresholds.filter((threshold) => threshold < min || threshold >= max);
  const remarks = idle.map(
    (threshold) => `The threshold ${threshold} splits nothing: the grey values run from ${min} to ${max}.`,
  );
  const { histogram } = (mask ?? grey).statistics;
  const suspects = thresholds.filter(
    (threshold) => !idle.includes(threshold) && (mask !== undefined || isOnSlope(histogram, threshold)),
  );
  if (suspects.length === 0 || (await labelsOf(grey, runtime))) return { plan, splitPeaks: [], remarks };
  const survey = await surveyScan(grey, runtime);
  const splitPeaks = suspects.filter((threshold) => splitsPeak(threshold, survey, histogram));
  const isOwnChoice =
    ['otsu', 'iso50', 'local'].includes(settings.method) || (settings.method === 'watershed' && !settings.levels);
  // A local threshold is made for a drift that joins the peaks, so only a rare phase can mislead it.
  const isDrifting = settings.method === 'local' && survey.drifts;
  if (splitPeaks.length === 0 || isDrifting) return { plan, splitPeaks: [], remarks };
  const levels = survey.levels.map((level) => level.grey).slice(0, thresholds.length + 1);
  // One peak is split at its middle. A threshold well below it has met a dark phase that the model has missed.
  const isBeyondModel = splitPeaks[0] < levels[0] - survey.noise;
  if (!isOwnChoice || isBeyondModel || levels.length <= thresholds.length) return { plan, splitPeaks, remarks };
  const mended = planFromLevels(plan, levels);
  const show = (values: number[]): string => listOf(values.map((value) => formatNumber(value, 5)));
  const remark = `The histogram alone gives ${show(splitPeaks)}, which splits the grey values of one phase. So the method started from ${show(thresholdsOf(mended))}, halfway between the phases.`;
  return { plan: mended, splitPeaks: [], remarks: [remark] };
}
