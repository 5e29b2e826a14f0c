// From what the engine has solved to the outcome of the study, for specimens and parts alike.
import type { Kept } from '../../../common/keep';
import type { Outcome, SpecimenSpec, StudyContext } from '../../core/study';
import { keepCrack } from './crack';
import type { FractureInputs } from './inputs';
import type { FracturePlan } from './plan';
import { peakOf, readingOf } from './reading';
import { describeRun, fractureFields, type CrackRun, type FractureResult } from './result';
import type { SolvedFracture } from './solve';
import { beyondYieldWarnings, bridgeWarnings, endWarnings, explainStop } from './warnings';

export async function outcomeOf<Result extends FractureResult>(
  kept: Kept<SolvedFracture>,
  given: {
    inputs: FractureInputs;
    plan: Pick<FracturePlan, 'cells' | 'resolved' | 'isGridBound' | 'warnings'>;
    spec: SpecimenSpec;
    periodic: boolean;
  },
  complete: (run: CrackRun) => Result,
  context: StudyContext,
): Promise<Outcome<Result>> {
  const [{ status, seconds, facets, residual }, { plan, spec, periodic }] = [kept.value, given];
  const ended = status === 'parted' || status === 'finished';
  const crack = ended && facets > 0 ? await keepCrack(kept, { cells: plan.cells, periodic }, spec, context) : undefined;
  const result = complete(describeRun(kept.value, crack?.shape, given));
  if (ended)
    return {
      status: 'ok',
      seconds,
      warnings: [
        ...beyondYieldWarnings(result, context),
        ...plan.warnings,
        ...endWarnings(result),
        ...(await bridgeWarnings(given.inputs, context)),
      ],
      result,
      fields: fractureFields(kept, result, crack?.stored, spec),
    };
  const reached = {
    result: { steps: result.steps, ...('travel' in result && { travel: result.travel }) },
    blocks: [readingOf(result).chart],
  };
  return {
    status: 'not-converged',
    seconds,
    iterations: result.iterations,
    residuals: [residual],
    warnings: [explainStop(kept.value)],
    reached,
  };
}

/** Whether its largest load is a peak, and not merely the end of its path. */
export function hasPeak(result: FractureResult): boolean {
  const peak = peakOf(readingOf(result));
  return result.steps[result.steps.length - 1].damage > 0 && peak < result.steps.length - 1;
}
