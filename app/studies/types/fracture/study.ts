import { formatNumber, formatPercent } from '../../../common/format';
import { findCrossings } from '../../core/crossings';
import type { Study } from '../../core/study';
import { gridWarnings } from '../../shared/failure/plain-model';
import { pointOf } from '../../shared/load/curve';
import { curveChart } from '../../shared/load/present';
import { keepCrack } from './crack';
import { fractureDigest } from './digest';
import { fractureInputs } from './inputs';
import { planFracture } from './plan';
import { presentFracture } from './present';
import { describeFracture, fractureFields, type FractureResult } from './result';
import { solveFracture, type SolvedFracture } from './solve';

function explainStop({ status, steps, residual }: SolvedFracture): string {
  return status === 'step-limit'
    ? `The crack was still growing at the limit of ${steps.length} steps. Raise maxSteps or damageStep.`
    : `Step ${steps.length + 1} found no equilibrium: its residual is ${formatNumber(residual ?? NaN, 2)}. If a stress is prescribed, the specimen may not carry it: prescribe the strain. Otherwise raise maxIterations.`;
}

function endWarnings({ parted, steps, gauge, peakStress }: FractureResult): string[] {
  const last = steps[steps.length - 1];
  if (parted) return [];
  if (last.damage === 0)
    return [
      'Nothing was damaged on this path, so the peak is only its largest stress. Load it further, and in tension.',
    ];
  const share = formatPercent(pointOf(gauge, last)[1] / peakStress, 2);
  return [
    `The path ended before the specimen parted, at ${share} of its largest stress. Load it further to see the whole crack.`,
  ];
}

export const fracture: Study<typeof fractureInputs, FractureResult> = {
  type: 'fracture',
  title: 'Crack growth',
  question: 'Where does it break, and at what load?',
  summary: 'The breaking load, and the crack in 3D as it grows: through brittle phases, or along their boundaries.',
  inputs: fractureInputs,
  isShared: true,
  plan: planFracture,

  async run(inputs, context) {
    const spec = await context.specimen();
    const plan = planFracture(inputs, spec);
    const kept = await solveFracture(plan, spec, context);
    const { status, seconds, facets, residual } = kept.value;
    const ended = status === 'parted' || status === 'finished';
    const grid = { cells: plan.cells, periodic: inputs.boundary === 'periodic' };
    const crack = ended && facets > 0 ? await keepCrack(kept, grid, spec, context) : undefined;
    const result = describeFracture(kept.value, crack?.shape, { inputs, plan, spec });
    if (!ended) {
      const { steps, iterations, gauge } = result;
      const reached = { result: { steps }, blocks: [curveChart(gauge, steps, false)] };
      return {
        status: 'not-converged',
        seconds,
        iterations,
        residuals: [residual],
        warnings: [explainStop(kept.value)],
        reached,
      };
    }
    const warnings = [...plan.warnings, ...endWarnings(result), ...gridWarnings(spec, plan.cells)];
    return { status: 'ok', seconds, warnings, result, fields: fractureFields(kept, result, crack?.stored, spec) };
  },

  async relate(outcome, all, { engine }) {
    const crack = outcome.status === 'ok' ? outcome.fields?.surface : undefined;
    return crack ? { crossings: await findCrossings(crack, all, engine) } : {};
  },

  present: presentFracture,
  digest: fractureDigest,
};
