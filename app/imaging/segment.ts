import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { product } from '../common/geometry';
import { findPeaks } from '../common/histogram';
import type { Statistics } from '../engine/jobs';
import type { GreyVolume, Workshop } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { cleanStep, type CleanUp } from './clean-up';
import type { Mask } from './mask';
import { planSegmentation, type Plan } from './segment-rules';
import type { SegmentSettings } from './segment-settings';

export interface Segmentation {
  /** A volume of positions in `labels`. What is not specimen has the position after the last. */
  path: string;
  key: string;
  labels: number[];
  /** Voxels of each label. */
  counts: number[];
  /** Where the method has any. */
  thresholds?: number[];
  warnings: string[];
}

type Classes = Pick<Segmentation, 'path' | 'key' | 'labels'> & { counts?: number[] };

const file = 'classes.nrrd';
const task = 'Segmenting';

async function classify(grey: GreyVolume, plan: Plan, mask: Mask | undefined, workshop: Workshop): Promise<Classes> {
  const inputs = { grey: grey.key, plan, mask: 'rule' in plan ? mask?.key : undefined };
  const { key, folder, value } = await workshop.keep('segment', inputs, async (draft) => {
    workshop.report({ task });
    await checkDiskSpace(draft, product(grey.size), task);
    const job = { volume: grey.path, output: join(draft, file) };
    if (!('rule' in plan)) return workshop.engine.run('segment', { ...job, ...plan });
    await workshop.engine.run('classify', { ...job, rule: plan.rule, outline: mask?.path }, ({ fraction }) =>
      workshop.report({ task, fraction }),
    );
    return { labels: plan.labels };
  });
  return { ...value, key, path: join(folder, file) };
}

async function finish(
  classes: Classes,
  cleanUp: CleanUp[],
  mask: Mask | undefined,
  workshop: Workshop,
): Promise<Required<Classes>> {
  const { labels, counts } = classes;
  if (counts && !mask && cleanUp.length === 0) return { ...classes, counts };
  const steps = cleanUp.map((step) => cleanStep(step, labels));
  const { key, folder, value } = await workshop.keep(
    'clean',
    { classes: classes.key, mask: mask?.key, steps },
    async (draft) => {
      workshop.report({ task: steps.length > 0 ? 'Cleaning up' : task });
      const [scratch, output, table] = [
        join(draft, 'scratch.nrrd'),
        join(draft, file),
        labels.map((_, position) => position),
      ];
      const cleaned = await workshop.engine.run('clean', {
        classes: classes.path,
        table,
        count: labels.length,
        outline: mask?.path,
        steps,
        scratch,
        output,
      });
      await rm(scratch, { force: true });
      return cleaned;
    },
  );
  return { labels, counts: value.counts, key, path: join(folder, file) };
}

/** Where pores are too few for a peak of their own, the air around the specimen shows their grey value. */
function statisticsFor(settings: SegmentSettings, { statistics }: GreyVolume, mask: Mask | undefined): Statistics {
  if (!mask || settings.method === 'threshold') return statistics;
  const wanted = 'classes' in settings ? settings.classes : 2;
  return settings.method === 'density' || findPeaks(mask.statistics.histogram).length >= wanted
    ? mask.statistics
    : statistics;
}

export async function segmentVolume(
  whole: GreyVolume,
  recipe: { segment: SegmentSettings; clean: CleanUp[] },
  mask: Mask | undefined,
  workshop: Workshop,
): Promise<Segmentation> {
  const grey = { ...whole, statistics: statisticsFor(recipe.segment, whole, mask) };
  const plan = planSegmentation(recipe.segment, grey);
  const thresholds = 'rule' in plan ? undefined : plan.thresholds;
  const { min, max, notFinite } = grey.statistics;
  const warnings = (thresholds ?? [])
    .filter((threshold) => threshold < min || threshold >= max)
    .map((threshold) => `The threshold ${threshold} splits nothing: the grey values run from ${min} to ${max}.`);
  if (notFinite > 0)
    warnings.push(`${notFinite} voxels hold no finite value. Those that are not a number have the first label.`);
  return {
    ...(await finish(await classify(grey, plan, mask, workshop), recipe.clean, mask, workshop)),
    thresholds,
    warnings,
  };
}
