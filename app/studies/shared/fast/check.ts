// A fast model's curve beside that of the `load` study.
import { formatPercent } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { MeanState } from '../../../engine/protocol/load-jobs';
import type { StudyContext } from '../../core/study';
import { curveOfSteps, type Gauge } from '../load/curve';
import { loadInputs, type LoadInputs } from '../load/inputs';
import { pathOf } from '../load/plan';
import type { CurveResult, LoadResult } from '../load/result';
import { runLoadHistory } from '../load/run';
import type { FastInputs } from './inputs';

export interface FullFieldCheck {
  /** Of the full field, for the first steps of the history. */
  steps: MeanState[];
  /** The largest gap between the two curves at one step, over the full field's largest value. */
  error: number;
  /** What that gap is in: the stress, or the strain where the stress is prescribed. */
  quantity: 'stress' | 'strain';
  seconds: number;
}

/** An error above this is no longer one of detail. */
const tolerableError = 0.1;

/** A strain, and a stress in MPa, below which there is only rounding. */
const noise = [1e-11, 1e-6];

/** The `load` study of the same history, as far as it is checked. */
export function checkInputsOf(inputs: FastInputs, size: Triple, more: Partial<LoadInputs> = {}): LoadInputs {
  const { boundary, temperature, checkedSteps } = inputs;
  const whole = pathOf(inputs, size);
  let taken = 0;
  const path = whole.filter(({ steps }) => (taken += steps) - steps < checkedSteps);
  return loadInputs.parse({ path, boundary, temperature, savedSteps: 0, errorBudget: false, ...more });
}

function gapOf(gauge: Gauge, steps: MeanState[], exact: MeanState[]): Pick<FullFieldCheck, 'error' | 'quantity'> {
  const [found, wanted] = [curveOfSteps(gauge, steps), curveOfSteps(gauge, exact)];
  const [strain, stress] = [0, 1].map((part) => {
    const largest = wanted.reduce((most, point) => Math.max(most, Math.abs(point[part])), 0);
    const gap = wanted.reduce((most, point, step) => Math.max(most, Math.abs(found[step][part] - point[part])), 0);
    // Where the model holds a quantity at zero, the full field has only what its tolerance leaves of it.
    return found.some((point) => Math.abs(point[part]) > noise[part]) ? gap / largest : 0;
  });
  return strain > stress ? { error: strain, quantity: 'strain' } : { error: stress, quantity: 'stress' };
}

export async function checkAgainstFullField(
  { gauge, steps }: CurveResult,
  inputs: LoadInputs,
  context: StudyContext,
): Promise<{ check?: FullFieldCheck; warnings: string[] }> {
  const outcome = await runLoadHistory(inputs, context);
  // The last step of a run that stopped may be only a part of one.
  const reached =
    outcome.status === 'ok' ? outcome.result.steps : (outcome.reached?.result as LoadResult).steps.slice(0, -1);
  const { warnings: known = [] } = await context.specimen();
  const warnings = outcome.warnings.filter((text) => !known.includes(text)).map((text) => `Full-field check: ${text}`);
  if (reached.length === 0) return { warnings };
  const exact = reached.map(({ strain, stress }) => ({ strain, stress }));
  const check = { steps: exact, ...gapOf(gauge, steps, exact), seconds: outcome.seconds };
  if (check.error > tolerableError) {
    warnings.unshift(
      `The model's ${check.quantity} is up to ${formatPercent(check.error, 2)} off the full field. Do not rely on it for this scan and load.`,
    );
  }
  return { check, warnings };
}
