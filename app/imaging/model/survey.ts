// What the grey values alone say of a scan. It is measured once for each volume.
import { product, sum, type Box } from '../../common/geometry';
import { distinctValues, filledEdges } from '../../common/histogram';
import type { Padding, SurveyJobs } from '../../engine/protocol/survey-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';
import { findLevels, type Levels } from './levels';
import { findPlateaus, findThinWall } from './plateaus';
import { quantiles, sampleGreys, type Sample } from './samples';
import { findShadows } from './shadows';

/** What is in a scan but is no measurement. */
export interface Blemishes {
  padding?: Padding;
  /** All but the blank slices. */
  measured: Box;
  /** Hot and dead voxels, which lie more than `step` from their neighbours. */
  outliers?: { count: number; step: number };
}

export interface Survey extends Levels {
  /** A grey value between the two darkest levels that may be that of a thin tube. */
  thinWall?: number;
  /** The slices in a cone beam's shadow, at the start and at the end. */
  shadows: [number, number];
  /** Whether the grey value of a phase changes across the scan by more than its noise. */
  drifts: boolean;
  /** Whether many voxels sit on the least grey value of the scan, and on the greatest; and whether most of a phase does. */
  clipped: { dark: boolean; bright: boolean; level: boolean };
}

/** Among the inputs of stored steps. It rises whenever an estimate changes. */
const surveyRevision = 1;

/** A scan with this few values is segmented already. */
export const mostLabels = 16;

async function inspect(grey: GreyVolume, runtime: StepRuntime): Promise<SurveyJobs['padding']['result']> {
  const run = (): Promise<SurveyJobs['padding']['result']> => runtime.engine.run('padding', { volume: grey.path });
  return (await runtime.keep('padding', [grey.key, surveyRevision], run)).value;
}

/** The values of a label map, which steps from one to the next with no ramp between. Nothing for a grey scan. */
export async function labelsOf(grey: GreyVolume, runtime: StepRuntime): Promise<number[] | undefined> {
  const { histogram, wholeNumbers } = grey.statistics;
  const count = distinctValues(histogram);
  if (!wholeNumbers) return undefined;
  if (count <= 4 && histogram.binWidth === 1) return filledEdges(histogram);
  const { level, ramps } = (await inspect(grey, runtime)).steps;
  const isFew = count <= mostLabels && histogram.binWidth === 1;
  const isLabels = isFew ? level > 0.5 || product(grey.size) < 16 ** 3 : level > 0.6 && ramps < 0.12 * (1 - level);
  return isLabels ? filledEdges(histogram) : undefined;
}

export async function findBlemishes(grey: GreyVolume, runtime: StepRuntime): Promise<Blemishes> {
  const { padding, measured } = await inspect(grey, runtime);
  const { value } = await runtime.keep('outliers', [grey.key, surveyRevision], async () => {
    const samples = await sampleGreys(grey, padding, runtime);
    const [low, high] = quantiles(
      samples.map(({ raw }) => raw),
      0.005,
      0.995,
    );
    const [noise] = quantiles(
      samples.map(({ raw, smooth }) => Math.abs(raw - smooth)),
      0.68,
    );
    const step = Number(Math.max(0.75 * (high - low), 12 * noise).toPrecision(3));
    return { step, count: step > 0 ? (await runtime.engine.run('outliers', { volume: grey.path, step })).count : 0 };
  });
  return { padding, measured, outliers: value.count > 0 ? value : undefined };
}

function findClipping({ statistics }: GreyVolume, samples: Sample[], { levels, noise }: Levels): Survey['clipped'] {
  const { counts } = statistics.histogram;
  const atLeast = samples.filter(({ raw }) => raw === statistics.min).length;
  const [darkest, brightest] = [levels[0].grey, levels[levels.length - 1].grey];
  const common = (grey: number): boolean => samples.filter(({ raw }) => raw === grey).length > 0.05 * samples.length;
  const isAt = (end: number, level: number): boolean =>
    Math.abs(level - end) < 0.005 * (brightest - darkest) && common(end);
  return {
    // Without any noise, the levels are rightly the ends of the scale.
    level: noise > 0 && (isAt(statistics.min, darkest) || isAt(statistics.max, brightest)),
    dark: atLeast > 0.02 * samples.length,
    bright: counts[counts.length - 1] > 20 + 3 * sum(counts.slice(-4, -1)),
  };
}

export async function surveyScan(grey: GreyVolume, runtime: StepRuntime): Promise<Survey> {
  const { padding } = await inspect(grey, runtime);
  const { value } = await runtime.keep('survey', [grey.key, surveyRevision], async (): Promise<Survey> => {
    runtime.report({ task: 'Measuring the grey values' });
    return runtime.engine.withResidents(async (engine) => {
      const own = { ...runtime, engine };
      // A small scan may have no voxel that is well clear of its padding.
      let samples = await sampleGreys(grey, padding, own);
      if (samples.length < 100 && padding) samples = await sampleGreys(grey, undefined, own);
      const none = {
        shadows: [0, 0] as [number, number],
        drifts: false,
        clipped: { dark: false, bright: false, level: false },
      };
      if (samples.length === 0) {
        const levels = [{ grey: grey.statistics.mean, extrapolation: 0, uncertainty: 0 }];
        return { ...none, levels, blur: 0, noise: 0, fringes: false };
      }
      const flatness = findPlateaus(samples, grey.size);
      const found = await findLevels(grey, padding, samples, flatness, own);
      const [air, solid] = found.levels;
      return {
        ...found,
        thinWall: solid && findThinWall(samples, air.grey, solid.grey),
        shadows: findShadows(samples, flatness, grey.size[2]),
        drifts: flatness.plateaus.some(({ spread, noise }) => spread > 2 * noise),
        clipped: findClipping(grey, samples, found),
      };
    });
  });
  return value;
}
