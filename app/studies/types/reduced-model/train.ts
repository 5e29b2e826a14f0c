// The elastic solves of a reduced model: its training, and the fields of its steps.
import { join } from 'node:path';
import { product } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { FastJobs, ReducedState, TrainedFiles, TrainingCell } from '../../../engine/protocol/fast-jobs';
import type { EngineLaw } from '../../../engine/protocol/law-jobs';
import { engineLawOf } from '../../../materials/engine-law';
import { stiffnessOf } from '../../../materials/properties';
import { squareMatrix } from '../../../mechanics/tensors';
import { checkDiskSpace } from '../../../scans/limits';
import type { Phase, Specimen, StudyContext } from '../../core/study';
import { buildGrid } from '../../shared/load/grid';
import { indexFile, snapshotBytes, snapshotFiles } from '../../shared/load/solve';
import { timed, type Timed } from '../../shared/timed';
import type { ReducedInputs } from './inputs';
import { directionsOf, softeningsOf, type ReducedPlan } from './plan';

export interface Training extends Timed<FastJobs['train-reduced']['result']> {
  key: string;
  cell: TrainingCell;
  files: TrainedFiles;
}

/** Six strains in single precision, for each cell. */
const teacherBytes = 144;

/** The hourglass modes have no inelastic strain, so with their elastic stiffness they would stop the flow. */
const weakHourglass = 0.02;

function filesIn(folder: string): TrainedFiles {
  const file = (name: string): string => join(folder, `${name}.nrrd`);
  return { labels: file('labels'), shapes: file('shapes'), modes: file('modes'), influences: file('influences') };
}

/** The elastic part of a solid's law. Only an isotropic one may have a factor on its shear modulus. */
function elasticLaw({ material }: Phase, shearFactor = 1): EngineLaw {
  const law = engineLawOf(material);
  // An elastic solid is never softened, and its law holds the axes of its expansion.
  if (law?.kind === 'elastic') return law;
  const stiffness = stiffnessOf(material) ?? [];
  const loss = (1 - shearFactor) * stiffness[5][5];
  const deviatoric = (row: number, column: number): number =>
    row < 3 && column < 3 ? 2 * Number(row === column) - 2 / 3 : Number(row === column);
  return {
    kind: 'elastic',
    stiffness: squareMatrix(6, (row, column) => stiffness[row][column] - loss * deviatoric(row, column)),
    expansion: law?.expansion,
    rotation: law?.rotation,
  };
}

/** It depends on the elastic constants alone, so it is kept through any change of the load or of the yielding. */
export async function train(
  { scheme, tolerance, hourglass }: ReducedInputs,
  plan: ReducedPlan,
  specimen: Specimen,
  solids: Specimen['phases'],
  context: StudyContext,
): Promise<Training> {
  const plain = { ...specimen.grid, mixing: 'majority', poreMixing: 'majority' } as const;
  const { grid, volumeKey } = await buildGrid(plan, { ...specimen, blend: undefined, grid: plain }, solids, context);
  const { reflected, thinAxis } = plan.settings;
  const softened = plan.shapes === 'learned' ? softeningsOf(solids) : [];
  const flowingShare = hourglass ?? (plan.shapes === 'learned' ? weakHourglass : 1);
  const cell: TrainingCell = {
    ...{ grid, reflected, thinAxis, scheme, tolerance },
    laws: solids.map((phase) => elasticLaw(phase)),
    shapes: plan.shapes,
    hourglassShares: [1, ...solids.map((phase) => (directionsOf(phase) > 0 ? flowingShare : 1))],
    teachers: softened.map((factors) => solids.map((phase, solid) => elasticLaw(phase, factors[solid]))),
    directions: solids.map(directionsOf),
  };
  const identity = { ...cell, ...plan.layout, grid: { ...grid, volume: volumeKey } };
  const { key, folder, value } = await context.solve('train-reduced', identity, async (draft) => {
    const cells = product(plan.cells) * 2 ** reflected.filter(Boolean).length;
    await checkDiskSpace(draft, teacherBytes * softened.length * cells, 'The modes of the reduced model');
    const report = ({ fraction }: { fraction: number }): void =>
      context.report({ task: 'Training the model', fraction });
    report({ fraction: 0 });
    return timed(context.engine.run('train-reduced', { ...cell, ...plan.layout, files: filesIn(draft) }, report));
  });
  return { ...value, files: filesIn(folder), key, cell };
}

/** `states` are those of the `saved` steps. */
export function rebuildFields(
  { key, cell, subsets, files }: Training,
  saved: number[],
  states: ReducedState[],
  context: StudyContext,
): Promise<Kept<{ seconds: number }>> {
  return context.keep('reduced-fields', [key, saved, states], async (draft) => {
    await checkDiskSpace(
      draft,
      saved.length * snapshotBytes({ ...cell, finite: false }),
      'The fields of the load steps',
    );
    const job = {
      ...{ ...cell, subsets, files, index: join(draft, indexFile) },
      states: states.map((state, position) => ({ ...state, ...snapshotFiles(draft, saved[position]) })),
    };
    return timed(
      context.engine.run('rebuild-reduced', job, ({ fraction }) =>
        context.report({ task: 'Rebuilding the fields', fraction }),
      ),
    );
  });
}
