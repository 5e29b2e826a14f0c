import { join } from 'node:path';
import { InputError } from '../common/errors';
import type { GreyVolume, Workshop } from '../scans/import';
import type { SegmentSettings } from './segment-settings';
import { otsuThresholds } from '../common/histogram';

export interface Segmentation {
  /** A volume of positions in `labels`. */
  path: string;
  key: string;
  labels: number[];
  /** Voxels of each label. */
  counts: number[];
  /** Left out for stored labels. */
  thresholds?: number[];
  warnings: string[];
}

function thresholdsFor(settings: SegmentSettings, { statistics }: GreyVolume): number[] | undefined {
  if (settings.method !== 'otsu') return settings.method === 'threshold' ? settings.values : undefined;
  const found = otsuThresholds(statistics.histogram, settings.classes);
  if (found.length === settings.classes - 1) return found;
  const held = found.length === 0 ? `only the grey value ${statistics.min}` : `only ${found.length + 1} grey values`;
  throw new InputError(
    'no-threshold',
    `The scan holds ${held}, which cannot be split into ${settings.classes} phases. Check the scan and its crop, or segment it with the method "labels".`,
  );
}

export async function segmentVolume(
  grey: GreyVolume,
  settings: SegmentSettings,
  workshop: Workshop,
): Promise<Segmentation> {
  const thresholds = thresholdsFor(settings, grey);
  const file = 'classes.nrrd';
  const { key, folder, value } = await workshop.keep('segment', { grey: grey.key, thresholds }, (draft) => {
    workshop.report({ task: 'Segmenting' });
    return workshop.engine.run('segment', { volume: grey.path, thresholds, output: join(draft, file) });
  });
  const { min, max, notFinite } = grey.statistics;
  const warnings = (thresholds ?? [])
    .filter((threshold) => threshold < min || threshold >= max)
    .map((threshold) => `The threshold ${threshold} splits nothing: the grey values run from ${min} to ${max}.`);
  if (notFinite > 0)
    warnings.push(`${notFinite} voxels hold no finite value. Those that are not a number have the first label.`);
  return { ...value, path: join(folder, file), key, thresholds, warnings };
}
