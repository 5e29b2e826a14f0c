// The effective moduli of a specimen, for either linear problem.
import { join } from 'node:path';
import { perAxis, product, sum, type Triple } from '../../common/geometry';
import type { LinearField, Pieces, Treatment } from '../../engine/jobs';
import { carriedLoads } from '../../mechanics/load-paths';
import { multiply, squareMatrix, type Rows } from '../../mechanics/tensors';
import { cellGrid, type GridSettings } from '../grid';
import type { Outcome, Specimen, StudyContext } from '../study';
import type { LinearInputs } from './inputs';
import type { Physics } from './physics';
import { planLinear, type Precision } from './plan';
import { solveUnitLoads, unitLoads } from './unit-solves';
import { coarseningWarnings, explainFailure, loadPathWarnings } from './warnings';

/** The keys that every linear result has. Arrays have an entry for each load case, 0 where none was needed. */
export interface SolveRecord {
  boundary: string;
  scheme: string;
  precision: Precision;
  iterations: number[];
  residuals: number[];
  /** The solver's own estimate, relative to the result. It says nothing of the voxels or the segmentation. */
  estimatedError: number;
  history: number[][];
  grid: Omit<GridSettings, 'boxel'> & {
    voxels: Triple;
    boxel: Triple;
    cells: Triple;
    boxels: Partial<Record<Treatment, number>>;
  };
  connectivity: { spanningPieces: number; looseIslands: number; looseFraction: number };
}

export interface Homogenised {
  moduli: Rows;
  record: SolveRecord;
  /** Stands for the solution. */
  key: string;
  /** The phases that carry load, in the order of the engine's materials. */
  solids: Specimen['phases'];
  fieldUnder(meanStrain: number[]): LinearField;
}

async function findLoadPaths(
  solids: Specimen['phases'],
  context: StudyContext,
): Promise<Pieces & { path: string; key: string; materialOfClass: number[] }> {
  const { classes, phases } = context.specimen;
  const materialOfClass = phases.map((phase) => solids.indexOf(phase) + 1);
  const file = 'materials.nrrd';
  const { key, folder, value } = await context.solve(
    'load-paths',
    { classes: classes.key, materialOfClass },
    (draft) => {
      context.report({ task: 'Finding the load paths' });
      return context.engine.run('load-paths', { classes: classes.path, materialOfClass, output: join(draft, file) });
    },
  );
  return { ...value, key, materialOfClass, path: join(folder, file) };
}

export async function homogenise(
  physics: Physics,
  inputs: LinearInputs,
  context: StudyContext,
): Promise<Outcome<Homogenised>> {
  const { specimen } = context;
  const { size, spacing, grid, blend } = specimen;
  const { components, loadNames } = physics;
  const plan = planLinear(physics, inputs, specimen);
  const solids = specimen.phases.filter((phase) => physics.moduliOf(phase) !== null);
  const pieces = await findLoadPaths(solids, context);
  const carried = carriedLoads(
    pieces.windings,
    perAxis((axis) => size[axis] * spacing[axis]),
    components,
  );
  const strains = loadNames.flatMap((_, entry) => (carried[entry][entry] > 0 ? [entry] : []));
  const model = {
    grid: {
      ...cellGrid(pieces.path, spacing, plan.cells, grid),
      ...(blend && { blend: blend.path, materialOfClass: pieces.materialOfClass }),
    },
    components,
    moduli: solids.map((phase) => physics.moduliOf(phase) ?? []),
  };
  const {
    key,
    folder,
    value: solved,
  } = await solveUnitLoads(
    { physics, inputs, plan, model, volumeKey: pieces.key + (blend?.key ?? ''), strains },
    context,
  );

  const states = loadNames.map((_, entry) =>
    strains.includes(entry) ? solved.loads.at(strains.indexOf(entry)) : undefined,
  );
  const iterations = states.map((state) => state?.iteration ?? 0);
  const { seconds } = solved;
  const failed = states.findIndex((state) => state && state.status !== 'converged');
  const failure = failed < 0 ? undefined : states[failed];
  if (failure) {
    const residuals = states.map((state) => state?.residual ?? null);
    return {
      status: 'not-converged',
      seconds,
      iterations,
      residuals,
      warnings: [explainFailure(loadNames[failed], failure, inputs)],
    };
  }

  const solidVoxels = sum(solids.map(({ voxels }) => voxels));
  const record: SolveRecord = {
    boundary: inputs.boundary,
    scheme: inputs.scheme,
    precision: solved.precision,
    iterations,
    residuals: states.map((state) => state?.residual ?? 0),
    estimatedError: Math.max(...states.map((state) => state?.error ?? 0)),
    history: loadNames.map((_, entry) =>
      strains.includes(entry) ? (solved.history.at(strains.indexOf(entry)) ?? []) : [],
    ),
    grid: { ...grid, voxels: size, boxel: plan.boxel, cells: plan.cells, boxels: solved.boxels },
    connectivity: {
      spanningPieces: pieces.spanning,
      looseIslands: pieces.loose,
      looseFraction: pieces.looseVoxels / Math.max(1, solidVoxels),
    },
  };
  // What is left outside the carried loads is the solver's error, or a bridge that coarsening has made.
  const measured = squareMatrix(loadNames.length, (row, column) => solved.moduli[row][column]);
  const moduli = multiply(carried, multiply(measured, carried)).map((row) => row.map((value) => value + 0));
  const porous = solidVoxels - pieces.looseVoxels < product(size);
  const loads = unitLoads(folder, strains);
  return {
    status: 'ok',
    seconds,
    warnings: [...loadPathWarnings(physics, carried, record), ...coarseningWarnings(record, porous)],
    result: { moduli, record, key, solids, fieldUnder: (meanStrain) => ({ model, loads, meanStrain }) },
  };
}
