// The choices that `analyze` and the window make for a new scan. They are written out, so that the recipe stays exact.
import { InputError } from '../common/errors';
import {
  distinctValues,
  filledEdges,
  findPeaks,
  iso50Thresholds,
  otsuThresholds,
  phaseLevels,
  quantile,
} from '../common/histogram';
import { standsInAir } from '../imaging/hull';
import { measureHull } from '../imaging/mask';
import type { SegmentInput } from '../imaging/segment-settings';
import type { MaterialInput } from '../materials/schema';
import { chooseBoxel } from '../studies/grid';
import { solveBytes } from '../studies/linear/plan';
import type { Pipeline } from './pipeline';
import type { PhaseInput, RecipeInput } from './recipe';
import { inspectGreys, mostLabels } from '../imaging/threshold-range';
import { inspectFaces } from '../studies/linear/faces';

/** Over the contrast of two phases: this much noise puts about one voxel in 20,000 on the wrong side of halfway. */
const mostNoise = 0.13;
const mostCupping = 0.1;

export interface Wishes {
  /** Of every phase but the darkest, which is taken for pores. */
  material?: MaterialInput;
  thresholds?: number[];
}

type Labelled = { segment: SegmentInput; labels: number[] };

/** For a design, whose grey values are shares of solid. */
const halfFull: Labelled = { segment: { method: 'threshold', values: [127] }, labels: [0, 1] };

async function storedLabels(pipeline: Pipeline): Promise<Labelled | undefined> {
  const { histogram, wholeNumbers } = (await pipeline.prepared()).statistics;
  if (!wholeNumbers || histogram.binWidth !== 1 || distinctValues(histogram) > mostLabels) return undefined;
  return {
    segment: { method: 'labels' },
    labels: filledEdges(histogram),
  };
}

async function inspect(
  pipeline: Pipeline,
): Promise<{ noise: number; cupping: number; bulk: number; contrast: number }> {
  const grey = await pipeline.prepared();
  const [value, { statistics }] = [await inspectGreys(grey, pipeline.workshop), grey];
  const levels = phaseLevels(statistics.histogram, Math.max(2, findPeaks(statistics.histogram).length));
  return { ...value, contrast: Math.min(...levels.slice(1).map((level, below) => level - levels[below])) };
}

async function isInAir(pipeline: Pipeline): Promise<boolean> {
  const grey = await pipeline.prepared();
  try {
    return (
      Math.min(grey.size[0], grey.size[1]) >= 32 && standsInAir(await measureHull(grey, pipeline.workshop), grey.size)
    );
  } catch (error) {
    if (error instanceof InputError && error.code === 'no-specimen') return false;
    throw error;
  }
}

/** Filters move the grey values, so a threshold that the user has given rules them out. */
async function suggestPreparation(input: RecipeInput, pipeline: Pipeline): Promise<RecipeInput> {
  const prepare = [...(input.prepare ?? [])];
  const { noise, cupping, bulk, contrast } = await inspect(pipeline);
  // In a lattice or a foam, the fit would follow the thickness of the struts.
  if (cupping > mostCupping && bulk > 0.5) prepare.push({ op: 'beam-hardening' });
  if (noise > mostNoise * contrast) prepare.push({ op: 'gaussian', sigma: noise > 2 * mostNoise * contrast ? 1 : 0.6 });
  return prepare.length > 0 ? { ...input, prepare } : input;
}

/**
 * Blur shrinks small pores at any threshold that suits flat faces, but conserves their grey values. This is the threshold
 * that gives the dark phase the volume that those values show.
 */
async function conservingThreshold(input: RecipeInput, pipeline: Pipeline, start: number[]): Promise<number[]> {
  const [dark] = await pipeline
    .with({ ...input, segment: { method: 'threshold', values: start }, partialVolume: true })
    .phases();
  const { histogram } = ((await pipeline.mask()) ?? (await pipeline.prepared())).statistics;
  return dark.fraction > 0.001 ? [quantile(histogram, dark.fraction)] : start;
}

async function suggestSegmentation(input: RecipeInput, pipeline: Pipeline, { thresholds }: Wishes): Promise<Labelled> {
  const counted = (segment: SegmentInput, length: number): Labelled => ({
    segment,
    labels: Array.from({ length }, (_, label) => label),
  });
  if (thresholds) return counted({ method: 'threshold', values: thresholds }, thresholds.length + 1);
  const { histogram } = (await pipeline.prepared()).statistics;
  const peaks = findPeaks(histogram);
  if (peaks.length > 2 && peaks.length <= 4) {
    return counted(
      { method: 'watershed', classes: peaks.length, levels: peaks.map((peak) => Number(peak.toPrecision(5))) },
      peaks.length,
    );
  }
  const usual = otsuThresholds(histogram);
  if (usual.length === 0) return counted({ method: 'otsu' }, 2);
  // The grey values of thin struts never reach that of their solid, so their volume cannot be read from them.
  const corrected = input.specimen !== 'none' || Boolean(input.prepare?.length);
  const values =
    corrected && (await inspect(pipeline)).bulk > 0.5
      ? await conservingThreshold(input, pipeline, iso50Thresholds(histogram, 2))
      : usual;
  return counted({ method: 'threshold', values }, 2);
}

export async function suggestRecipe(given: RecipeInput, first: Pipeline, wishes: Wishes = {}): Promise<RecipeInput> {
  const { design } = given.scan;
  const stored = design ? halfFull : wishes.thresholds ? undefined : await storedLabels(first);
  const prepared = (stored ?? wishes.thresholds) ? given : await suggestPreparation(given, first);
  const input: RecipeInput = {
    ...prepared,
    specimen: given.specimen ?? (!design && (await isInAir(first.with(prepared))) ? 'auto' : 'none'),
  };
  const pipeline = first.with(input);
  const { size, grid } = await pipeline.outline();
  const boxel = chooseBoxel(size, grid, (cells) => solveBytes(cells, 3, 'single', false));
  const { segment, labels } = stored ?? (await suggestSegmentation(input, pipeline, wishes));
  const phases = labels.map((label, position): PhaseInput => {
    if (position === 0 && labels.length > 1) return { label, name: 'pore', material: 'void' };
    return { label, name: labels.length > 2 ? `solid ${label}` : 'solid', material: wishes.material };
  });
  const { raw } = await pipeline.scan();
  const segmented = first.with({ ...input, segment });
  const classes = await segmented.solvedPart(await segmented.segmented());
  const boundary = (await inspectFaces({ classes }, first.workshop)).recommended;
  return {
    ...input,
    scan: { ...input.scan, raw: input.scan.raw ?? raw },
    segment,
    phases,
    grid: { ...input.grid, boxel },
    studies: input.studies ?? [{ id: 'stiffness', type: 'stiffness', boundary, scheme: 'hex8' }],
  };
}
