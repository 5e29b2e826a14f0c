// Runs the engine's unit load cases, and keeps their solutions.
import { join } from 'node:path';
import { clamp, product, sum } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Jobs } from '../../../engine/jobs';
import type { LinearModel, SolveState, UnitLoad } from '../../../engine/protocol/linear-jobs';
import { checkDiskSpace } from '../../../scans/limits';
import { memoryBudget } from '../../../system/memory';
import type { StudyContext } from '../../core/study';
import { hasMixedControl, isFast, isOnStrains, type MethodChoice } from './methods';
import { choiceOf, solveBytes, unknownsOf, type Precision } from './plan';
import { detailsOf, discretise, guideOf, type Problem } from './problem';
import { revision } from './revisions';

/** The relative error of the result at which a solve without a tolerance stops. */
export const defaultAccuracy = 1e-4;

/** A smaller grid that only guides is solved before ranks have started. */
const leastCellsToShare = 100 ** 3;

/** The load case that follows the six strains. */
export const thermalLoad = 6;

export type UnitSolves = Jobs['homogenise']['result'] & {
  precision: Precision;
  /** The residual after each iteration of each load case. */
  history: number[][];
  seconds: number;
  /** See revisions.ts. */
  revision?: number;
  isMultigrid?: boolean;
  /** Left out by the releases that did not calibrate boxels without a flat interface. */
  isPresent?: true;
};

export interface SolveRequest {
  problem: Problem;
  model: LinearModel;
  /** Stands for the model's volume. */
  volumeKey: string;
  /** The Voigt entries to load. */
  strains: number[];
  /** Whether the solid carries every mix of those loads, so that any of them may be left free of stress. */
  independent?: boolean;
  /** For a solve that only guides or checks, in place of the user's stopping rule. */
  rough?: { task: string; accuracy: number };
  /** The same load cases on a coarser grid. */
  start?: Kept<Pick<UnitSolves, 'boxels'>>;
  /** Other load cases on this grid. */
  known?: { key: string; loads: UnitLoad[] };
}

export function unitLoads(folder: string, strains: number[], start?: string): UnitLoad[] {
  const file = (strain: number): string => `load-${strain}.nrrd`;
  return strains.map((strain) => ({
    strain,
    path: join(folder, file(strain)),
    start: start && join(start, file(strain)),
  }));
}

export function hasConverged({ loads }: UnitSolves): boolean {
  return loads.every(({ status }) => status === 'converged');
}

/** How far one load case has come, taking its convergence as geometric. */
function shareDone({ residual, error }: SolveState, tolerance: number | undefined, accuracy: number): number {
  const share =
    tolerance === undefined ? Math.log(error ?? 1) / Math.log(accuracy) : Math.log(residual ?? 1) / Math.log(tolerance);
  return clamp(share, 0, 1);
}

/** A start costs more than an iteration, and saves less where most of its cells are mixed. */
function resolves({ boxels }: Pick<UnitSolves, 'boxels'>): boolean {
  return boxels.pure > sum(Object.values(boxels)) / 2;
}

function methodOf({ problem, rough }: SolveRequest): MethodChoice {
  return rough ? guideOf(problem, problem.boundary) : choiceOf(problem.inputs);
}

function isOnMesh({ problem, strains }: SolveRequest): boolean {
  return Boolean(problem.plan.isMultigrid) && !strains.includes(thermalLoad);
}

async function solveIn(
  precision: Precision,
  request: SolveRequest,
  folder: string,
  context: StudyContext,
): Promise<UnitSolves> {
  const { problem, model, strains, independent, rough, start, known } = request;
  const { physics, inputs, plan, boundary } = problem;
  const choice = methodOf(request);
  const started = performance.now();
  const history = strains.map((): number[] => []);
  const job = {
    ...discretise(choice, model, boundary),
    precision,
    multigrid: precision === 'single' && isOnMesh(request),
    stressFree: independent && hasMixedControl(choice.solver) ? strains : undefined,
    tolerance: rough ? undefined : inputs.tolerance,
    accuracy: rough?.accuracy ?? defaultAccuracy,
    negligibleEnergy: (rough ? 1e-4 : 1e-6) / plan.contrast,
    maxIterations: inputs.maxIterations,
    loads: unitLoads(
      folder,
      strains,
      isFast(choiceOf(inputs)) && start && resolves(start.value) ? start.folder : undefined,
    ),
    known: known?.loads,
  };
  let fraction = 0;
  const engine = rough && product(model.grid.cells) < leastCellsToShare ? context.engine.alone() : context.engine;
  const solved = await engine.run('homogenise', job, ({ load, ...state }) => {
    const series = physics.loadNames.at(strains[load]) ?? 'warming';
    const { iteration: number, residual } = state;
    if (residual !== null && number > 0) history[load].push(Number(residual.toPrecision(3)));
    fraction = Math.max(fraction, (load + shareDone(state, job.tolerance, job.accuracy)) / strains.length);
    const task = rough?.task ?? `Solving load case ${load + 1} of ${strains.length}`;
    context.report({ task, fraction, iteration: residual && !rough ? { series, number, residual } : undefined });
  });
  const seconds = (performance.now() - started) / 1000;
  return { ...solved, precision, history, revision, seconds, isPresent: true, isMultigrid: job.multigrid || undefined };
}

export async function solveUnitLoads(request: SolveRequest, context: StudyContext): Promise<Kept<UnitSolves>> {
  const { problem, model, volumeKey, strains, rough, start, known } = request;
  const { physics, inputs, plan, boundary } = problem;
  const choice = methodOf(request);
  // What is undefined here leaves the keys of stored solves as they are.
  const identity = {
    model: { ...model, grid: { ...model.grid, volume: volumeKey, blend: undefined } },
    scheme: choice.scheme,
    details: detailsOf(choice),
    solver: choice.solver === 'cg' ? undefined : choice.solver,
    tolerance: rough ? undefined : inputs.tolerance,
    maxIterations: inputs.maxIterations,
    boundary: boundary.kind === 'periodic' ? undefined : boundary,
    accuracy: rough?.accuracy,
    start: start?.key,
    known: known?.key,
    multigrid: isOnMesh(request) || undefined,
  };
  // Earlier releases left the revision out of the key.
  const stored = await context.find<UnitSolves>('solve', identity);
  if (stored) return stored;
  return context.solve('solve', { ...identity, revision }, async (draft) => {
    context.report({ task: rough?.task ?? 'Building the grid', fraction: 0 });
    const channels = model.components + (isOnStrains(choice) ? unknownsOf(physics, choice) : 0);
    await checkDiskSpace(draft, 4 * channels * strains.length * product(model.grid.cells), 'The solution');
    const solved = await solveIn(plan.precision, request, draft, context);
    const lostToRounding = plan.precision === 'single' && solved.loads.at(-1)?.status === 'stalled';
    const { cells } = model.grid;
    const doubleBytes = plan.isMultigrid ? solveBytes(cells, 3.125, 'double', false) : 2 * plan.bytesFor(cells);
    return lostToRounding && doubleBytes <= memoryBudget() ? solveIn('double', request, draft, context) : solved;
  });
}
