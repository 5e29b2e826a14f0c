// Runs the engine until the specimen parts or the path ends, from a checkpoint if there is one.
import { product, sum } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Progress } from '../../../common/progress';
import type { Jobs } from '../../../engine/jobs';
import type { FractureSettings, FractureStep } from '../../../engine/protocol/crack-jobs';
import { checkDiskSpace } from '../../../scans/limits';
import type { StudyContext } from '../../core/study';
import { withCheckpoint } from '../../shared/checkpoint';
import type { CrackCells } from './cells';
import type { Reading } from './reading';

export type SolvedFracture = Jobs['fracture']['result'] & {
  seconds: number;
  /** Left out by the releases that did not calibrate boxels. */
  isPresent?: true;
};

/** What the engine gets beside the settings, and what stands for it. */
export interface Extras {
  job: Pick<FractureSettings, 'multigrid' | 'part' | 'microstructure'>;
  key?: unknown;
}

/** Most of a run lies after the peak, so the fall of the stiffness tells how far it has come. */
function progressOf({ path }: FractureSettings, steps: FractureStep[], { points, chart }: Reading): Progress {
  const secants = points.flatMap(([travel, load]) => (travel ? load / travel : []));
  const lost = 1 - secants.reduce((least, secant) => Math.min(least, secant / secants[0]), 1);
  const walked = steps.filter(({ onPath }) => onPath).length / sum(path.map((segment) => segment.steps));
  return {
    task: lost > 0.01 ? 'Following the crack' : 'Raising the load',
    fraction: Math.max(Math.min(1, lost), walked / 4) || 0,
    chart,
  };
}

export function solveFracture(
  { grid, key, settings }: CrackCells,
  extras: Extras,
  read: (steps: FractureStep[]) => Reading,
  context: StudyContext,
): Promise<Kept<SolvedFracture>> {
  const identity = [key, settings, ...(extras.key === undefined ? [] : [extras.key])];
  return context.solve('fracture', identity, (draft) =>
    withCheckpoint(identity, draft, context, async (folder, report) => {
      await checkDiskSpace(folder, (8 * settings.frames + 140) * product(grid.cells), 'The fields of the crack');
      const [started, steps] = [performance.now(), [] as FractureStep[]];
      let shown = 0;
      context.report(progressOf(settings, steps, read(steps)));
      const solved = await context.engine.run('fracture', { ...settings, ...extras.job, grid, folder }, ({ step }) => {
        if (steps.push(step) <= 1.01 * shown) return;
        shown = steps.length;
        report(progressOf(settings, steps, read(steps)));
      });
      return { ...solved, isPresent: true, seconds: (performance.now() - started) / 1000 };
    }),
  );
}
