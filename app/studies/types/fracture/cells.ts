// The cells that a crack is solved on: the voxels less the notch and the starter, or boxels of them.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { listOf } from '../../../common/format';
import { perAxis, product, voigtNames, type Triple } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Jobs } from '../../../engine/jobs';
import type { FractureSettings } from '../../../engine/protocol/crack-jobs';
import type { Boundary, Grading, PlainGrid } from '../../../engine/protocol/grid-jobs';
import { carriedLoads } from '../../../mechanics/load-paths';
import type { Specimen, StudyContext } from '../../core/study';
import { findCracks } from '../../shared/defects/thin-cracks';
import { keepGraded } from '../../shared/failure/graded-cells';
import { lengthsOf, plainModel, solidsOf } from '../../shared/failure/plain-model';
import { loadedEntries } from '../../shared/load/path';
import { gradedSettings } from './graded';
import type { FractureInputs } from './inputs';
import type { FracturePlan } from './plan';

export interface KeyedGrid {
  grid: PlainGrid;
  key: unknown;
}

/** What the engine is to solve. */
export interface CrackCells extends KeyedGrid {
  settings: FractureSettings;
}

/** In voxels. A thicker defect is open already. */
export const thickestStarter = 3;

async function starterOf(
  { starter }: FractureInputs,
  { from }: Specimen,
  context: StudyContext,
): Promise<{ key: unknown; starter: Jobs['crack-cells']['request']['starter'] } | undefined> {
  if (starter === 'none') return undefined;
  const found = await findCracks(thickestStarter, context);
  if (!found?.cracks.length)
    throw new InputError(
      'no-starter',
      'The scan shows no crack to start from: no flat defect is 8 voxels wide or more. Segment it by local contrast, or place a notch.',
    );
  const chosen = found.cracks.slice(0, starter === 'all' ? undefined : 1).map((pore) => pore + 1);
  return { key: [found.pores.key, chosen, from], starter: { numbers: found.pores.numbers, chosen, from } };
}

/** Without a boundary, loose pieces stay. A starter needs the cells to be the voxels. */
export async function cutCells(
  { grid, key }: KeyedGrid,
  {
    inputs,
    plan: { notch },
    specimen,
    boundary,
  }: { inputs: FractureInputs; plan: Pick<FracturePlan, 'notch'>; specimen: Specimen; boundary?: Boundary },
  context: StudyContext,
): Promise<KeyedGrid & Pick<Kept<Jobs['crack-cells']['result']>, 'value'>> {
  const cut = await starterOf(inputs, specimen, context);
  const kept = await context.solve('crack-cells', [key, notch, ...(cut ? [cut.key] : [])], (draft) =>
    context.engine.run('crack-cells', {
      grid,
      boundary,
      notch,
      starter: cut?.starter,
      output: join(draft, 'cells.nrrd'),
    }),
  );
  const [{ cells }, lengths] = [grid, lengthsOf(specimen)];
  const spacing = perAxis((axis) => lengths[axis] / cells[axis]);
  return { key: kept.key, value: kept.value, grid: { volume: join(kept.folder, 'cells.nrrd'), cells, spacing } };
}

/** Coarsens cut voxels, unless the cells are those. */
export async function inBoxels(
  { grid, key }: KeyedGrid,
  cells: Triple,
  settings: FractureSettings,
  grading: Grading,
  context: StudyContext,
): Promise<CrackCells> {
  if (product(cells) === product(grid.cells)) return { grid, key, settings };
  const graded = await keepGraded({ grid: { ...grid, cells }, key }, grid.cells, grading, context);
  return { grid: graded.grid, key: graded.key, settings: gradedSettings(settings, graded.grades) };
}

/** Each cell has the phase that fills most of it. Throws unless they can carry the load. */
export async function cellsOfSpecimen(
  inputs: FractureInputs,
  plan: FracturePlan,
  specimen: Specimen,
  cells: Triple,
  context: StudyContext,
): Promise<KeyedGrid> {
  const { boundary } = plan.settings;
  const model = await plainModel(specimen, solidsOf(specimen), { cells, boundary }, context);
  const { value, ...cut } = await cutCells(
    { grid: model.grid, key: model.identity },
    { inputs, plan, specimen, boundary },
    context,
  );
  const loaded = loadedEntries(plan.path);
  const carries = ({ windings }: typeof value): boolean => {
    const carried = carriedLoads(windings, lengthsOf(specimen), 3);
    return loaded.every((entry) => carried[entry][entry] > 0);
  };
  if (carries(value)) return cut;
  const ofCut = plan.notch
    ? 'The notch cuts right through it. Make the notch shorter.'
    : 'The crack in the scan runs right through it.';
  const ofCells =
    plan.notch || inputs.starter !== 'none' ? ofCut : 'Its boxels have lost a thin link. Use smaller ones.';
  throw new InputError(
    'already-parted',
    `The specimen is already in two pieces: no solid reaches across it to carry the load ${listOf(loaded.map((entry) => voigtNames[entry]))}. ` +
      (carries(model.pieces)
        ? ofCells
        : 'Check the segmentation, crop away any air at the ends, or load another direction.'),
  );
}
