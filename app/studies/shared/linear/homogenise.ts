// The effective moduli of a specimen, for either linear problem.
import { product, sum } from '../../../common/geometry';
import type { LinearField } from '../../../engine/protocol/field-jobs';
import { apply, invertModuli, multiply, type Rows } from '../../../mechanics/tensors';
import type { Outcome, Specimen, StudyContext } from '../../core/study';
import { correctModuli } from './calibrated-moduli';
import { calibrate, rulesForAverages, rulesToCalibrate, type Calibration } from './calibration';
import { checkCells } from './check-grid';
import { inspectFaces, tiltWarnings, type Faces } from './faces';
import { Grids, type GridSolution } from './grids';
import type { LinearInputs } from './inputs';
import { hourglassAgainstLocking, lockingWarning } from './locking';
import type { Physics } from './physics';
import { choiceOf } from './plan';
import { detailsOf, problemOf, type Mixing, type Problem } from './problem';
import type { SolveRecord } from './solve-record';
import { TrialSolver } from './trials';
import { unitLoads, type UnitSolves } from './unit-solves';
import {
  coarseningWarnings,
  disagreementWarnings,
  explainFailure,
  joiningWarnings,
  loadPathWarnings,
} from './warnings';
import { ifStored } from '../earlier-release';

export interface Homogenised {
  moduli: Rows;
  record: SolveRecord;
  /** Stands for the solution. */
  key: string;
  problem: Problem;
  specimen: Specimen;
  /** The phases that carry load, in the order of the engine's materials. */
  solids: Specimen['phases'];
  /** On the specimen's own grid, without the calibration's correction. */
  solution: GridSolution & { moduli: Rows; volumeKey: string };
  calibration?: Calibration;
  /** Its mean stress is that which `moduli` give this strain. */
  fieldUnder(meanStrain: number[]): LinearField;
}

export function notConverged(
  names: readonly string[],
  strains: number[],
  solved: UnitSolves,
  inputs: LinearInputs,
): Outcome<never> {
  const states = names.map((_, entry) =>
    strains.includes(entry) ? solved.loads.at(strains.indexOf(entry)) : undefined,
  );
  const last = solved.loads.length - 1;
  return {
    status: 'not-converged',
    seconds: solved.seconds,
    iterations: states.map((state) => state?.iteration ?? 0),
    residuals: states.map((state) => state?.residual ?? null),
    warnings: [explainFailure(names[strains[last]], solved.loads[last], inputs)],
  };
}

function recordOf(problem: Problem, { pieces, paths }: Grids, solved: UnitSolves, faces: Faces): SolveRecord {
  const { physics, inputs, specimen, plan, solids } = problem;
  const perLoad = <Value>(value: (position: number) => Value, unloaded: Value): Value[] =>
    physics.loadNames.map((_, entry) =>
      paths.strains.includes(entry) ? value(paths.strains.indexOf(entry)) : unloaded,
    );
  return {
    boundary: inputs.boundary,
    ...(inputs.boundary === 'specimen' && { axis: inputs.axis, platens: inputs.platens }),
    scheme: problem.scheme,
    ...detailsOf(choiceOf(inputs)),
    solver: inputs.solver,
    preconditioner: solved.isMultigrid ? 'multigrid' : 'fft',
    precision: solved.precision,
    ranks: solved.ranks,
    iterations: perLoad((load) => solved.loads.at(load)?.iteration ?? 0, 0),
    residuals: perLoad((load) => solved.loads.at(load)?.residual ?? 0, 0),
    estimatedError: Math.max(0, ...solved.loads.map(({ error }) => error ?? 0)),
    history: perLoad((load) => solved.history[solved.cyclic ? load - (load % 3) : load], []),
    ...(solved.cyclic && { symmetry: 'cyclic' }),
    grid: { ...specimen.grid, voxels: specimen.size, boxel: plan.boxel, cells: plan.cells, boxels: solved.boxels },
    connectivity: {
      spanningPieces: pieces.spanning,
      looseIslands: pieces.loose,
      looseFraction: pieces.looseVoxels / Math.max(1, sum(solids.map(({ voxels }) => voxels))),
    },
    faces,
  };
}

async function solveCalibrated(
  grids: Grids,
  trials: TrialSolver,
  start: GridSolution | undefined,
): Promise<{ calibration?: Calibration; solution: GridSolution }> {
  const { problem } = trials;
  const { specimen, plan } = problem;
  const withRules = async (rules?: Mixing): Promise<{ calibration?: Calibration; solution: GridSolution }> => {
    const check = rules ? checkCells(problem) : plan.cells;
    const calibration =
      rules && (await calibrate(trials, rules, product(check) === product(specimen.size) ? plan.cells : check));
    return { calibration, solution: await grids.solve(plan.cells, calibration?.mixing ?? {}, { start }) };
  };
  const rules = grids.paths.strains.length > 0 ? rulesToCalibrate(problem) : undefined;
  const first = await withRules(rules);
  const { moduli, value } = first.solution;
  const isCoarse = product(plan.cells) < product(specimen.size);
  const late = !rules && moduli && value.isPresent && isCoarse ? rulesForAverages(problem, value.boxels) : undefined;
  return late ? withRules(late) : first;
}

async function solveProblem(problem: Problem, context: StudyContext): Promise<Outcome<Homogenised>> {
  const { physics, inputs, specimen, solids } = problem;
  const [grids, trials] = [await Grids.of(problem, context), new TrialSolver(problem, context)];
  const { strains, carried } = grids.paths;
  const start = await grids.startCoarse();

  const { calibration, solution } = await solveCalibrated(grids, trials, start);
  const own = solution.moduli;
  if (!own) return notConverged(physics.loadNames, strains, solution.value, inputs);

  const record = recordOf(problem, grids, solution.value, await inspectFaces(specimen, context));
  const checked = calibration && (await correctModuli({ ...solution, moduli: own }, calibration, grids, trials));
  const { moduli, key } = checked ?? { moduli: own, key: solution.key };
  record.grid.calibration = checked?.record;
  record.estimatedError = Math.max(record.estimatedError, checked?.error ?? 0);

  const isUniform = problem.axis === undefined && solids.some(({ voxels }) => voxels === product(specimen.size));
  if (physics.components === 3 && problem.scheme === 'hex8' && !isUniform)
    record.unlockedHourglass = hourglassAgainstLocking(problem.moduli, inputs.hourglass);

  const toOwnStrain = calibration && multiply(invertModuli(own).inverse, moduli);
  const loads = unitLoads(solution.folder, strains);
  const porous = sum(solids.map(({ voxels }) => voxels)) - grids.pieces.looseVoxels < product(specimen.size);
  return {
    status: 'ok',
    seconds: grids.seconds + trials.seconds,
    warnings: [
      ...loadPathWarnings(problem, carried, record),
      ...(record.unlockedHourglass ? [lockingWarning(record.unlockedHourglass)] : []),
      ...(await tiltWarnings(problem, context)),
      ...coarseningWarnings(record, porous),
      ...disagreementWarnings(physics, checked?.disagreement),
      ...(checked?.warnings ?? []),
      ...joiningWarnings(problem, grids.pieces, solution.value.pieces),
      ...(specimen.warnings ?? []),
    ],
    result: {
      ...{ moduli, record, key, problem, specimen, solids },
      calibration: calibration && { ...calibration, disagreement: checked?.disagreement },
      solution: { ...solution, moduli: own, volumeKey: grids.volumeKey },
      fieldUnder: (meanStrain) => ({
        model: solution.model,
        loads,
        sparse: solution.value.isMultigrid,
        meanStrain: (toOwnStrain
          ? [...apply(toOwnStrain, meanStrain), ...meanStrain.slice(toOwnStrain.length)]
          : meanStrain
        ).map((part) => part / (specimen.stretch ?? 1)),
      }),
    },
  };
}

/** Where the preconditioner is left to Tomomech, a result that the FFT has found and stored is as good as a new one. */
async function storedByFft(
  { physics, inputs, specimen }: Problem,
  context: StudyContext,
): Promise<Outcome<Homogenised> | undefined> {
  const outcome = await ifStored(context, (stored) =>
    solveProblem(problemOf(physics, { ...inputs, preconditioner: 'fft' }, specimen), stored),
  );
  return outcome?.status === 'ok' ? outcome : undefined;
}

export async function homogenise(
  physics: Physics,
  inputs: LinearInputs,
  specimen: Specimen,
  context: StudyContext,
): Promise<Outcome<Homogenised>> {
  const problem = problemOf(physics, inputs, specimen);
  const isPicked = problem.plan.isMultigrid && inputs.preconditioner !== 'multigrid';
  return (isPicked ? await storedByFft(problem, context) : undefined) ?? solveProblem(problem, context);
}
