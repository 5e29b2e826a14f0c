// The ranges of the yield stress and of the largest stress.
import type { ErrorBudget, Reach } from '../../core/error-budget';
import type { StudyContext } from '../../core/study';
import { budgetOfFailure, type FailureBudgetRequest } from '../failure/budget';
import type { BudgetInputs } from '../linear/inputs';
import { curveOfSteps, proofPoint, type Point } from './curve';
import type { CurveResult } from './result';
import { loadMeasures } from './trial';

/** The curve is concave, so between two steps it lies above their chord, and below the next chord drawn back. */
function reachOfSteps({ gauge, steps, modulus }: CurveResult, yieldStress: number): Reach {
  const points = curveOfSteps(gauge, steps).map((point) => point.map(Math.abs) as Point);
  const [strain] = proofPoint(points, modulus ?? 1) ?? [0];
  const after = points.findIndex((point) => point[0] >= strain);
  const along = ([from, to]: Point[]): number => from[1] + ((strain - from[0]) * (to[1] - from[1])) / (to[0] - from[0]);
  const isRising = points.at(after + 1) !== undefined && points[after + 1][0] > points[after][0];
  const most = Math.min(
    along(points.slice(after - 2, after)),
    isRising ? along(points.slice(after)) : points[after][1],
  );
  return [0, Math.max(0, most / yieldStress - 1)];
}

/** Nothing for a curve without a yield stress. */
export async function budgetOfCurve(
  result: CurveResult,
  request: Pick<FailureBudgetRequest, 'trials' | 'calibration'>,
  inputs: BudgetInputs,
  context: StudyContext,
): Promise<ErrorBudget | null> {
  const { yieldStress, peakStress } = result;
  if (yieldStress === null) return null;
  const results = [
    { name: 'yieldStress', value: yieldStress, measure: loadMeasures.yield },
    { name: 'peakStress', value: peakStress, measure: loadMeasures.end },
  ];
  const solver = {
    reaches: [reachOfSteps(result, yieldStress), [0, 0] as Reach],
    method: 'The yield point lies between two steps, where the curve is drawn straight.',
    advice: 'Take more steps.',
  };
  const leftOut = 'the material constants, cracks, and pores finer than a voxel';
  return budgetOfFailure({ ...request, results, solver, leftOut }, inputs, context);
}
