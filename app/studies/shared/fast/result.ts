// What every fast model gives, and how it follows from the engine's steps.
import { InputError } from '../../../common/errors';
import { listOf } from '../../../common/format';
import type { FastStep, FollowedPath } from '../../../engine/protocol/fast-jobs';
import type { LoadHistory } from '../../../engine/protocol/load-jobs';
import type { Outcome } from '../../core/study';
import { gaugeOf } from '../load/curve';
import type { Segment } from '../load/path';
import { presentCurveSoFar } from '../load/present';
import { describeCurve, type CurveResult } from '../load/result';
import { describeStop } from '../load/warnings';
import { mergeParts } from '../phase-parts';
import type { Timed } from '../timed';
import type { FullFieldCheck } from './check';
import type { Microstructure } from './microstructure';
import { judge, judgeAll, modelTitles, type ModelName, type Suitability } from './suitability';

export interface NamedStep extends Omit<FastStep, 'phases'> {
  phases: (FastStep['phases'][number] & { name: string; fraction: number })[];
}

export interface FastResult extends CurveResult<NamedStep> {
  /** Of following the history alone. */
  runSeconds: number;
  /** How each fast model stands to this microstructure. */
  suitability: Suitability[];
  check?: FullFieldCheck;
}

/** The warnings of a model outside its range. Throws if it cannot run at all. */
export function rangeWarnings(model: ModelName, found: Microstructure): string[] {
  const { title, verdict, reasons } = judge(model, found);
  const fitting = judgeAll(found).flatMap((other) =>
    other.verdict === 'fits' ? `${other.title} (${other.model})` : [],
  );
  const advice =
    fitting.length > 0
      ? `What fits this scan: ${listOf(fitting)}.`
      : 'The study "Stress–strain curve" has no such limit.';
  if (verdict === 'unusable')
    throw new InputError('unfit-model', `The model "${title}" cannot run. ${reasons.join(' ')} ${advice}`);
  return verdict === 'fits'
    ? []
    : reasons.map((reason) => `Outside the range of the model "${title}". ${reason} ${advice}`);
}

/** `solids` are in the order of the model's laws. Pores among those are null. */
export function describeFastPath(
  followed: Timed<FollowedPath>,
  solids: ({ name: string; fraction: number } | null)[],
  { segments, path, finite }: Pick<LoadHistory, 'path'> & { segments: Segment[]; finite: boolean },
  found: Microstructure,
): FastResult {
  const steps = followed.steps.map((step) => ({
    ...step,
    phases: mergeParts(
      step.phases.flatMap((phase, position) => (solids[position] ? { ...solids[position], ...phase } : [])),
      'fraction',
      {},
    ),
  }));
  return {
    ...describeCurve(steps, followed.elastic, gaugeOf(segments), { path, finite }),
    runSeconds: followed.seconds,
    suitability: judgeAll(found),
  };
}

const breakdowns: Partial<Record<ModelName, string>> = {
  'porous-cyclic': 'The pores have closed, or have grown or flattened beyond what it can follow.',
  'second-order': 'The matrix turns unstable there, or a phase would be pressed flat.',
};

/** Of a path that was not finished. */
export function stoppedOutcome(
  model: ModelName,
  result: FastResult,
  stopped: LoadHistory['path'][number],
  { seconds, warnings }: { seconds: number; warnings: string[] },
): Outcome<never> {
  const cause = stopped.stress.some(Boolean)
    ? 'The stress asked for is probably beyond its limit load. Prescribe a strain instead, or a lower stress.'
    : `${breakdowns[model] ?? 'Its equations have no solution near the last one.'} End the path earlier, or use the study "Stress–strain curve".`;
  return {
    status: 'not-converged',
    seconds,
    warnings: [`The model "${modelTitles[model]}" found no answer ${describeStop(result)}. ${cause}`, ...warnings],
    iterations: [],
    residuals: [],
    reached: { result: { steps: result.steps }, blocks: presentCurveSoFar(result) },
  };
}
