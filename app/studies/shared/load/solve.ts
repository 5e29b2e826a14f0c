// Runs the engine along a load path, from a checkpoint if there is one, and keeps what it reaches.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Chart } from '../../../common/blocks';
import { clamp, product, sum } from '../../../common/geometry';
import type { Kept } from '../../../common/keep';
import type { Jobs } from '../../../engine/jobs';
import type { SnapshotFiles } from '../../../engine/protocol/field-jobs';
import type { EngineStep, LoadModel } from '../../../engine/protocol/load-jobs';
import { checkDiskSpace } from '../../../scans/limits';
import type { StudyContext } from '../../core/study';
import { withCheckpoint } from '../checkpoint';
import { stepsToSave, withTurningPoints } from './saved-steps';

export type SolvedPath = Jobs['load']['result'] & {
  seconds: number;
  /** The numbers of the steps that were to keep their fields. */
  saved: number[];
  /** Left out by the releases that did not calibrate boxels. */
  isPresent?: true;
};

export interface PathRequest {
  model: LoadModel;
  /** Stands for the volumes of the model's grid. */
  volumeKey: string;
  /** Stands for the model's part. */
  partKey?: unknown;
  savedSteps?: number;
  /** Draws the curve so far. */
  chartOf(steps: EngineStep[]): Chart;
}

export const indexFile = 'index.nrrd';

export function snapshotFiles(folder: string, step: number): SnapshotFiles {
  return { records: join(folder, `records-${step}.nrrd`), displacements: join(folder, `displacements-${step}.nrrd`) };
}

export function snapshotBytes({ grid, finite }: Pick<LoadModel, 'grid' | 'finite'>): number {
  return (finite ? 76 : 64) * product(grid.cells);
}

/** At one temperature nothing expands, and the engine's fastest laws have no thermal strain. */
export function lawsToSolve({ laws, path }: Pick<LoadModel, 'laws' | 'path'>): LoadModel['laws'] {
  return path.some(({ temperature }) => temperature !== undefined)
    ? laws
    : laws.map((law) => ({ ...law, expansion: undefined }));
}

export function solvePath(request: PathRequest, context: StudyContext): Promise<Kept<SolvedPath>> {
  const { model, volumeKey } = request;
  const total = sum(model.path.map(({ steps }) => steps));
  const even = stepsToSave(request.savedSteps ?? clamp(Math.floor(1e9 / snapshotBytes(model)), 1, 40), total);
  // The turning points follow from the rest, and leaving them out lets the solves of a release without them be found.
  const identity = {
    ...model,
    grid: { ...model.grid, volume: volumeKey, blend: undefined },
    saved: even,
    part: request.partKey,
    multigrid: undefined,
  };
  const saved = withTurningPoints(even, model.path);
  return context.solve('load', identity, (draft) =>
    withCheckpoint(identity, draft, context, async (folder, report) => {
      context.report({ task: 'Building the grid', fraction: 0 });
      await checkDiskSpace(folder, saved.length * snapshotBytes(model), 'The fields of the load steps');
      const started = performance.now();
      const job = {
        ...model,
        laws: lawsToSolve(model),
        snapshots: Object.fromEntries(saved.map((step) => [step, snapshotFiles(folder, step)])),
        index: join(folder, indexFile),
        checkpoint: join(folder, 'checkpoint'),
      };
      const steps: EngineStep[] = [];
      let [chart, drawn] = [request.chartOf(steps), 0];
      const solved = await context.engine.run('load', job, (event) => {
        if ('step' in event) steps.push(event.step);
        // A long curve is drawn again only when it has grown visibly.
        if (steps.length > 1.01 * drawn) [chart, drawn] = [request.chartOf(steps), steps.length];
        const task = `Solving load step ${Math.min(steps.length + 1, total)} of ${total}`;
        report({ task, fraction: steps.length / total, chart });
      });
      // A checkpoint of such a release has kept other steps.
      const kept = saved.filter(
        (step) => step >= solved.steps.length || existsSync(snapshotFiles(folder, step).records),
      );
      return { ...solved, saved: kept, isPresent: true, seconds: (performance.now() - started) / 1000 };
    }),
  );
}
