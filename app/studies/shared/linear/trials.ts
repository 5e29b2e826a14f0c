// Quick solves of parts or reduced copies of a specimen, of which only the moduli are kept.
import type { Region, Triple } from '../../../common/geometry';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import type { Rows } from '../../../mechanics/tensors';
import { cutPiece, solveEach } from '../trial-pieces';
import type { StudyContext } from '../../core/study';
import {
  carriedModuli,
  detailsOf,
  discretise,
  guideOf,
  lengthsOf,
  loadPathsOf,
  modelOf,
  type Mixing,
  type Problem,
} from './problem';
import { unitLoads } from './unit-solves';

export interface Trials {
  task: string;
  /** Of one size. A region that passes a face of the specimen goes on from the opposite one. */
  regions: Region[];
  boundary: Boundary;
  /** Left out, each sampled voxel is a cell. */
  cells?: Triple;
  mixing?: Mixing;
  /** Segments the grey values anew, with these. */
  thresholds?: number[];
}

/** Trials are compared with each other, so most of their solver's error cancels. */
const stopping = { accuracy: 2e-3, maxIterations: 1500 };

async function solveTrial(
  problem: Problem,
  { boundary, cells, mixing = {}, thresholds }: Trials,
  region: Region,
  folder: string,
  context: StudyContext,
): Promise<Rows | null> {
  const { specimen, materialOfClass, plan } = problem;
  const { path, blend, spacing, windings } = await cutPiece(
    specimen,
    { region, materialOfClass, boundary, thresholds },
    folder,
    context,
  );
  const paths = loadPathsOf(problem, windings, lengthsOf({ size: region.size, spacing }));
  const solved = await context.engine.run('homogenise', {
    ...discretise(
      guideOf(problem, boundary),
      modelOf(problem, { path, blend, spacing }, cells ?? region.size, mixing),
      boundary,
    ),
    ...stopping,
    multigrid: plan.isMultigrid && boundary.kind !== 'periodic',
    precision: plan.contrast > 5e3 ? 'double' : 'single',
    negligibleEnergy: 1e-4 / plan.contrast,
    loads: unitLoads(folder, paths.strains),
  });
  const converged = solved.loads.every(({ status }) => status === 'converged');
  return converged ? carriedModuli(problem, solved.moduli, paths) : null;
}

/** Solves trials, and adds up the time that they took. */
export class TrialSolver {
  seconds = 0;

  constructor(
    readonly problem: Problem,
    private readonly context: StudyContext,
  ) {}

  /** The moduli of each region, or null where its solve did not converge. */
  async solve(trials: Trials): Promise<(Rows | null)[]> {
    const { problem, context } = this;
    const { specimen, physics, moduli, materialOfClass, axis } = problem;
    const guide = guideOf(problem, trials.boundary);
    const { task, regions, ...settings } = trials;
    const identity = [
      [
        specimen.classes.key,
        specimen.blend?.key,
        specimen.spacing,
        { ...specimen.grid, boxel: undefined, boxelsOnly: undefined },
      ],
      [
        physics.components,
        moduli,
        materialOfClass,
        detailsOf(guide) ? guide : guide.scheme,
        axis,
        stopping,
        regions,
        settings,
      ],
    ];
    const { value } = await context.solve('trials', identity, (draft) =>
      solveEach({ task, regions }, draft, context, (region, folder, own) =>
        solveTrial(problem, trials, region, folder, own),
      ),
    );
    this.seconds += value.seconds;
    return value.found;
  }
}
