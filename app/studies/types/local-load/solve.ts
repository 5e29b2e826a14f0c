// Solves each load at all its shifts, and keeps the averages.
import { join } from 'node:path';
import { InputError } from '../../../common/errors';
import { axisNames, product, voigtNames } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Jobs } from '../../../engine/jobs';
import { stiffnessOf } from '../../../materials/properties';
import { checkDiskSpace } from '../../../scans/limits';
import type { Dataset } from '../../core/fields';
import type { Specimen, StudyContext } from '../../core/study';
import { plainModel, solidsOf } from '../../shared/failure/plain-model';
import { groupByName } from '../../shared/phase-parts';
import { timed, type Timed } from '../../shared/timed';
import type { LocalLoadInputs } from './inputs';
import type { LocalLoadPlan } from './plan';

export type SolvedLoad = Kept<Timed<Jobs['local-load']['result']>>;

export const averageFile = 'average.nrrd';
export const mapNames = ['strain', 'von-mises', 'displacement', 'force'];

function presentSolids(specimen: Specimen): Specimen['phases'] {
  return solidsOf(specimen).filter(({ voxels }) => voxels > 0);
}

function phaseNames(specimen: Specimen): string[] {
  return groupByName(presentSolids(specimen)).map(([{ name }]) => name);
}

/** Ends at the first load that does not converge. */
export async function solveLoads(
  { solver, tolerance, maxIterations }: LocalLoadInputs,
  { cells, scheme, loads, centres, window }: LocalLoadPlan,
  specimen: Specimen,
  context: StudyContext,
): Promise<SolvedLoad[]> {
  const [solids, names] = [presentSolids(specimen), phaseNames(specimen)];
  if (scheme === 'spectral' && solids.length < specimen.phases.filter(({ voxels }) => voxels > 0).length)
    throw new InputError(
      'bad-method',
      'The spectral scheme finds no equilibrium beside a pore. Leave the solver and the scheme out.',
    );
  const model = await plainModel(specimen, solids, { cells, boundary: { kind: 'periodic' } }, context);
  if (model.pieces.spanning !== 1) {
    const found =
      model.pieces.spanning === 0
        ? 'No piece of solid reaches'
        : `${model.pieces.spanning} separate pieces of solid reach`;
    throw new InputError(
      'no-load-path',
      `${found} across the scan, but a local load needs one connected solid. Check the segmentation.`,
    );
  }
  const shared = {
    ...{ scheme, solver, tolerance, maxIterations, centres, window },
    moduli: solids.map(({ material }) => stiffnessOf(material) ?? []),
    phases: solids.map(({ name }) => names.indexOf(name)),
  };
  const solved: SolvedLoad[] = [];
  for (const [position, { load }] of loads.entries()) {
    const task = `Solving load ${position + 1} of ${loads.length}`;
    const kept = await context.solve('local-load', [model.identity, shared, load, position === 0], async (draft) => {
      await checkDiskSpace(draft, 80 * (2 + names.length) * product(window) + 16 * product(cells), 'The averages');
      const maps = position === 0 ? mapNames.map((name) => join(draft, `${name}.nrrd`)) : undefined;
      const job = { ...shared, load, maps, grid: model.grid, output: join(draft, averageFile) };
      context.report({ task, fraction: position / loads.length });
      return timed(
        context.engine.run('local-load', job, ({ fraction }) =>
          context.report({ task, fraction: (position + fraction) / loads.length }),
        ),
      );
    });
    solved.push(kept);
    if (!kept.value.converged) break;
  }
  return solved;
}

export function datasetOf(
  solved: SolvedLoad[],
  { loads, centres, window, edges }: LocalLoadPlan,
  specimen: Specimen,
): Dataset {
  const named = (quantity: string, parts: readonly string[]): string[] => parts.map((part) => `${quantity} ${part}`);
  const channels = [
    ...[
      named('force', axisNames),
      named('displacement', axisNames),
      named('strain', voigtNames),
      named('stress', voigtNames),
    ],
    ...phaseNames(specimen).flatMap((name) => [
      `${name}: share`,
      named(`${name}: displacement`, axisNames),
      named(`${name}: stress`, voigtNames),
    ]),
  ].flat();
  const files = solved.map(({ folder }, load) => ({ name: `load-${load + 1}.nrrd`, path: join(folder, averageFile) }));
  return {
    files,
    description: {
      ...{ channels, size: window, spacing: edges, centre: window.map((side) => side >> 1), shifts: centres.length },
      units: { length: specimen.lengthUnit, stress: 'MPa' },
      loads: loads.map(({ load, heldOut }, at) => ({ file: files[at].name, ...load, heldOut })),
    },
  };
}
