// What must be done to a scan before it can be read.
import type { Answers } from '../../common/doubts';
import { product } from '../../common/geometry';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';
import { findBoxWithinRims } from '../model/rims';
import { findBlemishes, labelsOf, surveyScan } from '../model/survey';
import type { Shape } from '../operations/operation';
import type { OperationSettings } from '../prepare';
import { readScan, type Reading } from './reading';

/** Once a scan has been inverted, the phase that was brightest is darkest. */
export function answersAfter(answers: Answers, prepare: OperationSettings[]): Answers {
  const isInverted = prepare.filter(({ op }) => op === 'invert').length % 2 === 1;
  return isInverted && answers.empty !== 'none' ? { ...answers, empty: 'darkest' } : answers;
}

/** The grey value that padding should have: that of the air beside it, or else one well below the specimen's. */
async function fillFor(
  grey: GreyVolume,
  beside: number,
  runtime: StepRuntime,
): Promise<{ fill: number; step: number }> {
  const { levels, noise } = await surveyScan(grey, runtime);
  const darkest = levels[0].grey;
  const step = levels.length > 1 ? levels[1].grey - darkest : 20 * noise;
  const isInAir = levels.length > 1 && beside < darkest + step / 3;
  const fill =
    isInAir || (levels.length > 1 && beside > darkest + step / 2 && levels[0].extrapolation > 0)
      ? darkest
      : darkest - step;
  return { fill: grey.type.startsWith('uint') ? Math.max(0, fill) : fill, step };
}

/** The next operation, if one is needed. `repairs` are the kinds that have been chosen so far. */
export async function nextRepair(
  grey: GreyVolume & Shape,
  done: OperationSettings[],
  repairs: string[],
  answers: Answers,
  runtime: StepRuntime,
): Promise<OperationSettings | undefined> {
  const tried = (op: string): number => repairs.filter((own) => own === op).length;
  if (!(await labelsOf(grey, runtime))) {
    const { padding, measured, outliers } = await findBlemishes(grey, runtime);
    if (product(measured.size) < product(grey.size) && repairs.length === 0) return { op: 'crop', ...measured };
    if (outliers && !tried('outliers')) return { op: 'outliers', step: outliers.step };
    if (padding && !tried('padding') && !tried('invert')) {
      const { fill, step } = await fillFor(grey, padding.beside, runtime);
      const isDark = padding.value !== null && padding.value > fill - step / 3 && padding.value < fill + step / 3;
      const isOwnAir = padding.value !== null && Math.abs(padding.value - fill - step) < step / 3;
      if (!isDark && !isOwnAir)
        return { op: 'padding', value: padding.value ?? undefined, fill: Number(fill.toPrecision(5)) };
    }
    const survey = await surveyScan(grey, runtime);
    const [before, after] = survey.shadows;
    const [width, height, slices] = grey.size;
    if (before + after > 0 && tried('crop') < 2)
      return { op: 'crop', from: [0, 0, before], size: [width, height, slices - before - after] };
    const inner = await findBoxWithinRims(grey, survey, runtime);
    if (product(inner.size) < product(grey.size) && tried('crop') < 3) return { op: 'crop', ...inner };
  }
  const { empty } = await readScan(grey, answersAfter(answers, done), runtime);
  return empty === 'brightest' && !tried('invert') ? { op: 'invert' } : undefined;
}

/**
 * Volumes can be read from grey values only while those are linear in the density. Clipping takes the foot off every
 * wide edge of a thin structure, and phase contrast adds a seam.
 */
export function needsOneThreshold({ survey, solidShare }: Reading): boolean {
  return survey !== undefined && (survey.fringes || (survey.clipped.dark && survey.blur > 1.1 && solidShare < 0.5));
}
