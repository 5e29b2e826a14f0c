// Runs the engine's unit load cases, and keeps their solutions.
import { join } from 'node:path';
import { clamp, product } from '../../common/geometry';
import type { Kept } from '../../common/keep';
import type { Jobs, LinearModel, SolveState, UnitLoad } from '../../engine/jobs';
import { checkDiskSpace } from '../../scans/limits';
import { memoryBudget } from '../../system/memory';
import type { StudyContext } from '../study';
import type { LinearInputs } from './inputs';
import type { Physics } from './physics';
import type { LinearPlan, Precision } from './plan';

/** The relative error of the result at which a solve without a tolerance stops. */
export const defaultAccuracy = 1e-4;

export type UnitSolves = Jobs['homogenise']['result'] & {
  precision: Precision;
  /** The residual after each iteration of each load case. */
  history: number[][];
  seconds: number;
};

export interface SolveRequest {
  physics: Physics;
  inputs: LinearInputs;
  plan: LinearPlan;
  model: LinearModel;
  /** Stands for the model's volume. */
  volumeKey: string;
  /** The Voigt entries to load. */
  strains: number[];
}

export function unitLoads(folder: string, strains: number[]): UnitLoad[] {
  return strains.map((strain) => ({ strain, path: join(folder, `load-${strain}.nrrd`) }));
}

/** How far one load case has come, taking its convergence as geometric. */
function shareDone({ residual, error }: SolveState, tolerance: number | undefined): number {
  const share =
    tolerance === undefined
      ? Math.log(error ?? 1) / Math.log(defaultAccuracy)
      : Math.log(residual ?? 1) / Math.log(tolerance);
  return clamp(share, 0, 1);
}

async function solveIn(
  precision: Precision,
  request: SolveRequest,
  folder: string,
  context: StudyContext,
): Promise<UnitSolves> {
  const { physics, inputs, plan, model, strains } = request;
  const started = performance.now();
  const history = strains.map((): number[] => []);
  const job = {
    model,
    precision,
    hourglass: inputs.scheme === 'hex8' ? 1 : 0,
    tolerance: inputs.tolerance,
    accuracy: defaultAccuracy,
    negligibleEnergy: 1e-6 / plan.contrast,
    maxIterations: inputs.maxIterations,
    loads: unitLoads(folder, strains),
  };
  let fraction = 0;
  const solved = await context.engine.run('homogenise', job, ({ load, ...state }) => {
    const series = physics.loadNames[strains[load]];
    const { iteration: number, residual } = state;
    if (residual !== null && number > 0) history[load].push(Number(residual.toPrecision(3)));
    fraction = Math.max(fraction, (load + shareDone(state, inputs.tolerance)) / strains.length);
    const task = `Solving load case ${load + 1} of ${strains.length}`;
    context.report({ task, fraction, iteration: residual ? { series, number, residual } : undefined });
  });
  return { ...solved, precision, history, seconds: (performance.now() - started) / 1000 };
}

export function solveUnitLoads(request: SolveRequest, context: StudyContext): Promise<Kept<UnitSolves>> {
  const { inputs, plan, model, volumeKey, strains } = request;
  const { scheme, tolerance, maxIterations } = inputs;
  const identity = {
    model: { ...model, grid: { ...model.grid, volume: volumeKey, blend: undefined } },
    scheme,
    tolerance,
    maxIterations,
  };
  return context.solve('solve', identity, async (draft) => {
    context.report({ task: 'Building the grid', fraction: 0 });
    await checkDiskSpace(draft, 4 * model.components * strains.length * product(plan.cells), 'The solution');
    const solved = await solveIn(plan.precision, request, draft, context);
    const lostToRounding = plan.precision === 'single' && solved.loads.at(-1)?.status === 'stalled';
    return lostToRounding && 2 * plan.bytes <= memoryBudget() ? solveIn('double', request, draft, context) : solved;
  });
}
