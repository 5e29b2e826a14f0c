// Runs the engine until the specimen parts or the path ends, from a checkpoint if there is one.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { listOf } from '../../../common/format';
import { perAxis, product, sum, voigtNames } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Progress } from '../../../common/progress';
import type { Jobs } from '../../../engine/jobs';
import type { FractureStep } from '../../../engine/protocol/crack-jobs';
import type { PlainGrid } from '../../../engine/protocol/grid-jobs';
import { carriedLoads } from '../../../mechanics/load-paths';
import { checkDiskSpace } from '../../../scans/limits';
import type { Specimen, StudyContext } from '../../core/study';
import { withCheckpoint } from '../../shared/checkpoint';
import { lengthsOf, plainModel, solidsOf } from '../../shared/failure/plain-model';
import { curveOfSteps, gaugeOf } from '../../shared/load/curve';
import { loadedEntries } from '../../shared/load/path';
import { curveChart } from '../../shared/load/present';
import type { FracturePlan } from './plan';

export type SolvedFracture = Jobs['fracture']['result'] & { seconds: number };

/** The cells, less the notch. Throws unless they can carry the load. */
async function buildCells(
  { cells, settings: { boundary }, notch, path }: FracturePlan,
  specimen: Specimen,
  context: StudyContext,
): Promise<{ grid: PlainGrid; key: string }> {
  const model = await plainModel(specimen, solidsOf(specimen), { cells, boundary }, context);
  const { key, folder, value } = await context.solve('crack-cells', [model.identity, notch], (draft) =>
    context.engine.run('crack-cells', { grid: model.grid, boundary, notch, output: join(draft, 'cells.nrrd') }),
  );
  const [lengths, loaded] = [lengthsOf(specimen), loadedEntries(path)];
  const carries = ({ windings }: typeof value): boolean => {
    const carried = carriedLoads(windings, lengths, 3);
    return loaded.every((entry) => carried[entry][entry] > 0);
  };
  if (carries(value))
    return {
      key,
      grid: { volume: join(folder, 'cells.nrrd'), cells, spacing: perAxis((axis) => lengths[axis] / cells[axis]) },
    };
  const advice = !carries(model.pieces)
    ? 'Check the segmentation, crop away any air at the ends, or load another direction.'
    : notch
      ? 'The notch cuts right through it. Make the notch shorter.'
      : 'Its boxels have lost a thin link. Use smaller ones.';
  throw new InputError(
    'already-parted',
    `The specimen is already in two pieces: no solid reaches across it to carry the load ${listOf(loaded.map((entry) => voigtNames[entry]))}. ${advice}`,
  );
}

/** Most of a run lies after the peak, so the fall of the stiffness tells how far it has come. */
function progressOf({ path }: FracturePlan, steps: FractureStep[]): Progress {
  const gauge = gaugeOf(path);
  const secants = curveOfSteps(gauge, steps).flatMap(([strain, stress]) => (strain ? stress / strain : []));
  const lost = 1 - secants.reduce((least, secant) => Math.min(least, secant / secants[0]), 1);
  const walked = steps.filter(({ onPath }) => onPath).length / sum(path.map((segment) => segment.steps));
  return {
    task: lost > 0.01 ? 'Following the crack' : 'Raising the load',
    fraction: Math.max(Math.min(1, lost), walked / 4) || 0,
    chart: curveChart(gauge, steps, false),
  };
}

export async function solveFracture(
  plan: FracturePlan,
  specimen: Specimen,
  context: StudyContext,
): Promise<Kept<SolvedFracture>> {
  const { grid, key } = await buildCells(plan, specimen, context);
  const identity = [key, plan.settings];
  return context.solve('fracture', identity, (draft) =>
    withCheckpoint(identity, draft, context, async (folder, report) => {
      await checkDiskSpace(folder, (8 * plan.settings.frames + 140) * product(plan.cells), 'The fields of the crack');
      const [started, steps] = [performance.now(), [] as FractureStep[]];
      let shown = 0;
      context.report(progressOf(plan, steps));
      const solved = await context.engine.run('fracture', { ...plan.settings, grid, folder }, ({ step }) => {
        if (steps.push(step) <= 1.01 * shown) return;
        shown = steps.length;
        report(progressOf(plan, steps));
      });
      return { ...solved, seconds: (performance.now() - started) / 1000 };
    }),
  );
}
