// The error budget of a stiffness or a conductivity. Its parts compare quick solves of a reduced copy.
import { sum } from '../../../common/geometry';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import type { ErrorBudget } from '../../core/error-budget';
import type { StudyContext } from '../../core/study';
import { around, combine, reachOf, sampleNotEstimated, samplePart, unsolved, type Part } from '../budget/budget';
import { noThreshold, thresholdPart, unseenPores } from '../budget/threshold';
import type { Measure } from '../linear/block-scatter';
import type { Homogenised } from '../linear/homogenise';
import type { BudgetInputs } from '../linear/inputs';
import { problemOf } from '../linear/problem';
import { TrialSolver } from '../linear/trials';
import { boxelPart, resolutionPart } from './grid-parts';
import { ReducedCopy } from './reduced-copy';

const fixedByOrientations: Part = {
  reaches: null,
  method: 'Not estimated, since the orientations belong to this segmentation.',
};

async function moveThresholds(copy: ReducedCopy, isTest: boolean, { image }: StudyContext): Promise<Part> {
  const range = await image.thresholdRange(isTest && image.isPart);
  if (!range) return noThreshold;
  const moved = (thresholds: number[]): Promise<number[] | undefined> =>
    copy.compare('Estimating the effect of the threshold', { thresholds }, { thresholds: range.used });
  const [lower, higher] = [await moved(range.low), await moved(range.high)];
  if (!lower || !higher) return unsolved;
  return thresholdPart(
    range,
    lower.map((ratio, position) => reachOf([ratio, higher[position]])),
  );
}

/** A few round pores take about twice their volume from a modulus. */
async function unseenPart(measures: number[], { image }: StudyContext): Promise<Part | undefined> {
  const precision = await image.precision();
  return precision && { ...unseenPores(precision.unseen), reaches: measures.map(() => [-2 * precision.unseen, 0]) };
}

/** The range should hold the result with the other boundary, which a reduced copy finds only roughly. */
const copyMargin = 1.25;

/** The effect of a face falls as the side grows, which carries it from the middle of the scan to the whole. */
async function changeBoundary(
  { problem, record, moduli }: Homogenised,
  whole: ReducedCopy,
  middle: ReducedCopy,
): Promise<Part> {
  const task = 'Estimating the effect of the boundary';
  const { kind, axis } = problem.boundary;
  const none = whole.measure(moduli).map(() => around(0));
  const towards = async (copy: ReducedCopy, boundary: Boundary, method: string, advice: string): Promise<Part> => {
    const ratios = await copy.compare(task, { boundary });
    return ratios
      ? { reaches: ratios.map((ratio) => reachOf([1 + copyMargin * copy.scale * (ratio - 1)])), method, advice }
      : unsolved;
  };
  if (axis !== undefined) {
    if (problem.physics.components === 1)
      return { reaches: none, method: 'Held ends and sealed sides define the test.' };
    const other = kind === 'bonded' ? 'sliding' : 'bonded';
    return towards(
      whole,
      { kind: other, axis },
      `The change with ${other} platens.`,
      'A longer specimen feels its platens less.',
    );
  }
  const { recommended } = record.faces;
  if (kind === 'periodic' && recommended === 'periodic') return { reaches: none, method: 'Opposite faces match.' };
  if (kind === 'periodic') {
    const boundary: Boundary = { kind: 'mirror' };
    const part = await towards(
      middle,
      boundary,
      'The change with a mirror boundary.',
      'Opposite faces do not match. Choose the mirror boundary.',
    );
    const own = whole.measure(moduli);
    const mirrored = own.includes(0) ? await whole.unthinned().measureWhole(task, { boundary }) : undefined;
    const fromZero = own.map((value, position) => (value === 0 ? copyMargin * (mirrored?.[position] ?? 0) : 0));
    const method =
      'A value is zero only because opposite faces do not match. With a mirror boundary it is not, so its range reaches up to that.';
    return fromZero.some(Boolean) ? { ...part, fromZero, method } : part;
  }
  if (recommended === 'periodic')
    return towards(
      whole,
      { kind: 'periodic' },
      'The change with a periodic boundary.',
      'Opposite faces match. Choose the periodic boundary.',
    );
  // Octants have twice the faces for their volume, and so twice the error.
  const [uncut, parts] = [await middle.measureWhole(task), await middle.measureOctants(task)];
  if (!uncut || parts.length < 2) return unsolved;
  const change = (value: number, position: number): number =>
    value > 0 ? Math.abs(sum(parts.map((part) => part[position])) / parts.length / value - 1) : 0;
  return {
    reaches: uncut.map((value, position) => around(middle.scale * change(value, position))),
    method: `The change when the scan is cut into ${parts.length} mirrored parts.`,
    advice: 'Scan a larger volume, in which the faces matter less.',
  };
}

/** The octants of a whole masked specimen would differ by the air that they hold, so its inner box is split. */
async function splitSample(outer: TrialSolver, measure: Measure, wanted: number, context: StudyContext): Promise<Part> {
  const { physics, inputs } = outer.problem;
  const specimen = await context.specimen();
  const solver = new TrialSolver(problemOf(physics, inputs, specimen), context);
  const parts = await ReducedCopy.whole(solver, measure).measureOctants('Estimating the effect of the sample size');
  outer.seconds += solver.seconds;
  return samplePart(parts, 'parts', specimen.size, wanted);
}

export async function budgetOfModuli(
  solved: Homogenised,
  { errorBudget, wantedPrecision }: BudgetInputs,
  context: StudyContext,
): Promise<{ budget: ErrorBudget | null; seconds: number }> {
  if (errorBudget === false) return { budget: null, seconds: 0 };
  const { problem, moduli, record } = solved;
  const { physics, axis } = problem;
  const measure: Measure = (matrix) => physics.measure(matrix, axis).map(({ value }) => value);
  const solver = new TrialSolver(problem, context);
  const copy = ReducedCopy.whole(solver, measure);
  context.report({
    task: 'Estimating the errors',
    provisional: `Still without a range: ${physics.describe(moduli, axis)}.`,
  });
  const parts = {
    solver: {
      reaches: measure(moduli).map(() => around(record.estimatedError)),
      method: 'From the last steps of the iteration.',
      advice: 'Nothing needs doing, unless you set a large tolerance.',
    },
    boxels: await boxelPart(solved, solver, measure),
    resolution: await resolutionPart(solved, solver, measure),
    threshold: solved.specimen.split ? fixedByOrientations : await moveThresholds(copy, axis !== undefined, context),
    unseen: await unseenPart(measure(moduli), context),
    boundary: await changeBoundary(solved, copy, ReducedCopy.middle(solver, measure)),
    sample: errorBudget === 'full' ? await splitSample(solver, measure, wantedPrecision, context) : sampleNotEstimated,
  };
  const leftOut = 'the material constants, artefacts of the scan, and cracks or pores finer than a voxel';
  return { budget: combine(physics.measure(moduli, axis), parts, leftOut), seconds: solver.seconds };
}
