import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { product } from '../common/geometry';
import type { CleanStep } from '../engine/protocol/image-jobs';
import type { VoxelSet } from '../engine/protocol/region-jobs';
import type { StepRuntime } from '../engine/step-runtime';
import type { GreyVolume } from '../scans/import';
import { checkDiskSpace } from '../scans/limits';
import { cleanStep, type CleanUp } from './clean-up';
import { segmentByContrast, carryBlend, type FineVolumes } from './contrast';
import type { Mask } from './mask-record';
import type { GreyModel } from './model/settings';
import type { Shape } from './operations/operation';
import type { RegionSettings } from './regions/settings';
import type { Plan } from './segment-rules';
import type { SegmentSettings } from './segment-settings';
import { planWithModel } from './split-peaks';

export interface Segmentation {
  /** A volume of positions in `labels`. What is not specimen has the position after the last. */
  path: string;
  key: string;
  labels: number[];
  /** Voxels of each label. */
  counts: number[];
  /** Where the method has any. */
  thresholds?: number[];
  /** Only of the method `contrast`. */
  fine?: FineVolumes;
  /** The thresholds that cut through the grey values of one phase. */
  splitPeaks: number[];
  warnings: string[];
}

export interface SegmentRequest {
  segment: SegmentSettings;
  clean: CleanUp[];
  regions: RegionSettings[];
  model: () => Promise<GreyModel>;
}

type Classes = Pick<Segmentation, 'path' | 'key' | 'labels' | 'fine'> & { counts?: number[] };

const file = 'classes.nrrd';
const task = 'Segmenting';

async function classify(grey: GreyVolume, plan: Plan, mask: Mask | undefined, runtime: StepRuntime): Promise<Classes> {
  const inputs = { grey: grey.key, plan, mask: 'rule' in plan ? mask?.key : undefined };
  const { key, folder, value } = await runtime.keep('segment', inputs, async (draft) => {
    runtime.report({ task });
    await checkDiskSpace(draft, product(grey.size), task);
    const job = { volume: grey.path, output: join(draft, file) };
    if (!('rule' in plan)) return runtime.engine.run('segment', { ...job, ...plan });
    await runtime.engine.run('classify', { ...job, rule: plan.rule, outline: mask?.path }, ({ fraction }) =>
      runtime.report({ task, fraction }),
    );
    return { labels: plan.labels };
  });
  return { ...value, key, path: join(folder, file) };
}

/** A threshold above that of the surface would line a part with pores. This gives back those that lead nowhere. */
function withoutSkin(count: number): CleanStep {
  const pores: VoxelSet = { kind: 'classes', wanted: [0] };
  const skin: VoxelSet = { kind: 'grown', of: { kind: 'classes', wanted: [count] } };
  const deeper: VoxelSet = { kind: 'grown', of: { kind: 'all', of: [pores, { kind: 'not', of: skin }] } };
  return { kind: 'paint', shape: { kind: 'all', of: [pores, skin, { kind: 'not', of: deeper }] }, into: 1 };
}

async function finish(
  classes: Classes,
  steps: CleanStep[],
  mask: Mask | undefined,
  runtime: StepRuntime,
): Promise<Classes & { counts: number[] }> {
  const { labels, counts, fine } = classes;
  if (counts && (!mask || fine) && steps.length === 0) return { ...classes, counts };
  const { key, folder, value } = await runtime.keep(
    'clean',
    { classes: classes.key, mask: mask?.key, steps },
    async (draft) => {
      runtime.report({ task: steps.length > 0 ? 'Cleaning up' : task });
      const [scratch, output, table] = [
        join(draft, 'scratch.nrrd'),
        join(draft, file),
        labels.map((_, position) => position),
      ];
      const cleaned = await runtime.engine.run('clean', {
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
  const cleaned = { labels, counts: value.counts, key, path: join(folder, file) };
  if (!fine) return cleaned;
  const { volumes, ...blend } = await carryBlend(classes, fine.blend, cleaned, labels.length, runtime);
  return { ...cleaned, fine: { ...fine, blend, volumes } };
}

export async function segmentVolume(
  grey: GreyVolume & Shape,
  { segment, clean, regions, model }: SegmentRequest,
  mask: Mask | undefined,
  runtime: StepRuntime,
): Promise<Segmentation> {
  const stepsFor = ({ labels }: Classes): CleanStep[] =>
    clean.flatMap((step) => cleanStep(step, labels, regions, grey) ?? []);
  const { notFinite } = (mask && segment.method === 'contrast' ? mask : grey).statistics;
  const warnings =
    notFinite > 0
      ? [`${notFinite} voxels hold no finite value. Those that are not a number have the first label.`]
      : [];
  if (segment.method === 'contrast') {
    const { thresholds, ...classes } = await segmentByContrast(grey, await model(), segment, mask, runtime);
    return { ...(await finish(classes, stepsFor(classes), mask, runtime)), thresholds, splitPeaks: [], warnings };
  }
  const { plan, splitPeaks, remarks } = await planWithModel(segment, grey, mask, runtime);
  const classes = await classify(grey, plan, mask, runtime);
  const hasSkin = Boolean(mask?.surface) && classes.labels.length > 1 && segment.method !== 'labels';
  const steps = [...(hasSkin ? [withoutSkin(classes.labels.length)] : []), ...stepsFor(classes)];
  return {
    ...(await finish(classes, steps, mask, runtime)),
    thresholds: 'rule' in plan ? undefined : plan.thresholds,
    splitPeaks,
    warnings: [...remarks, ...warnings],
  };
}
