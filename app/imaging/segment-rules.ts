// What each method asks of the engine, given the grey values of the specimen.
import { InputError } from '../common/errors';
import { axes, type Triple } from '../common/geometry';
import { distinctValues, iso50Thresholds, otsuThresholds, phaseLevels, quantile } from '../common/histogram';
import type { ClassRule } from '../engine/protocol/image-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { labelsOf } from './model/survey';
import type { SegmentSettings } from './segment-settings';

/** Without thresholds or a rule, the stored values are the labels. */
export type Plan = { thresholds?: number[] } | { rule: ClassRule; labels: number[] };

/** All but `contrast`, which works from the scan's model. */
export type HistogramMethod = Exclude<SegmentSettings, { method: 'contrast' }>;

function splittable({ statistics }: GreyVolume, classes: number): number[] {
  const found = otsuThresholds(statistics.histogram, classes);
  if (found.length === classes - 1) return found;
  const held = found.length === 0 ? `only the grey value ${statistics.min}` : `only ${found.length + 1} grey values`;
  throw new InputError(
    'no-threshold',
    `The scan holds ${held}, which cannot be split into ${classes} phases. Check the scan and its crop, or segment it with the method "labels".`,
  );
}

function fromStrokes({ strokes }: Extract<SegmentSettings, { method: 'classifier' }>, { size }: GreyVolume): Plan {
  const labels = [...new Set(strokes.map(({ label }) => label))].sort((left, right) => left - right);
  if (labels.length < 2)
    throw new InputError('no-strokes', 'The classifier needs examples. Paint a stroke in each of at least two phases.');
  const isInside = (point: Triple): boolean => axes.every((axis) => point[axis] >= 0 && point[axis] < size[axis]);
  const examples = labels.map((label) =>
    strokes.flatMap((stroke) => (stroke.label === label ? stroke.points.filter(isInside) : [])),
  );
  const lost = examples.findIndex(({ length }) => length === 0);
  if (lost >= 0)
    throw new InputError(
      'no-strokes',
      `Every stroke of label ${labels[lost]} lies outside the prepared scan. Paint another inside it.`,
    );
  return { labels, rule: { kind: 'examples', examples } };
}

/** Few enough to be looked through, whatever they are. */
const fewLabels = 64;

/** Refuses to take each grey value of a scan for a phase. A recipe that has `named` most of them means it. */
export async function checkLabels(grey: GreyVolume, named: number, runtime: StepRuntime): Promise<void> {
  const count = distinctValues(grey.statistics.histogram);
  if (count <= Math.max(fewLabels, 2 * named) || (await labelsOf(grey, runtime))) return;
  throw new InputError(
    'not-labels',
    `The scan holds grey values, not labels: it would have ${count} phases or more. Segment it with another method, such as local contrast or thresholds.`,
  );
}

export function planSegmentation(settings: HistogramMethod, grey: GreyVolume): Plan {
  const { histogram } = grey.statistics;
  switch (settings.method) {
    case 'labels':
      return {};
    case 'threshold':
      return { thresholds: settings.values };
    case 'otsu':
      return { thresholds: splittable(grey, settings.classes) };
    case 'iso50':
      splittable(grey, settings.classes);
      return { thresholds: iso50Thresholds(histogram, settings.classes) };
    case 'density':
      return { thresholds: [quantile(histogram, 1 - settings.density / settings.solidDensity)] };
    case 'local':
      return { labels: [0, 1], rule: { kind: 'local', start: splittable(grey, 2)[0], window: settings.window } };
    case 'watershed': {
      if (!settings.levels) splittable(grey, settings.classes);
      const levels = settings.levels ?? phaseLevels(histogram, settings.classes);
      return { labels: levels.map((_, label) => label), rule: { kind: 'watershed', levels } };
    }
    case 'classifier':
      return fromStrokes(settings, grey);
  }
}
