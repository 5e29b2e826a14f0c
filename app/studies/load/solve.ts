// Runs the engine along a load path, from a checkpoint if there is one, and keeps what it reaches.
import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Chart } from '../../common/blocks';
import { clamp, product, sum } from '../../common/geometry';
import type { Kept } from '../../common/keep';
import type { Jobs } from '../../engine/jobs';
import type { EngineStep, LoadModel, SnapshotFiles } from '../../engine/load-jobs';
import { checkDiskSpace } from '../../scans/limits';
import { withLock } from '../../system/lock';
import type { StudyContext } from '../study';

export type SolvedPath = Jobs['load']['result'] & {
  seconds: number;
  /** The numbers of the steps that were to keep their fields. */
  saved: number[];
};

export interface PathRequest {
  model: LoadModel;
  /** Stands for the volumes of the model's grid. */
  volumeKey: string;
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

/** Evenly spread, with the last among them. */
export function stepsToSave(wanted: number, total: number): number[] {
  const count = Math.min(total, wanted);
  return Array.from({ length: count }, (_, position) => Math.round(((position + 1) * total) / count) - 1);
}

/**
 * Gives `work` a folder that outlasts a cancel or a crash. Once `work` has finished, the volumes in it move to `draft`.
 * `identity` must stand for everything that the files depend on.
 */
export async function withCheckpoint<Value>(
  identity: unknown,
  draft: string,
  context: StudyContext,
  work: (folder: string) => Promise<Value>,
): Promise<Value> {
  const prepare = async (): Promise<string> =>
    (await context.keep('checkpoint', identity, () => Promise.resolve(null))).folder;
  const run = async (): Promise<Value> => {
    // A run that held the lock before may have removed it.
    const folder = await prepare();
    const value = await work(folder);
    const files = await readdir(folder);
    // The checkpoint goes first, since it vouches for the volumes.
    for (const file of files) if (file.startsWith('checkpoint')) await rm(join(folder, file), { force: true });
    for (const file of files) if (file.endsWith('.nrrd')) await rename(join(folder, file), join(draft, file));
    await rm(folder, { recursive: true, force: true });
    return value;
  };
  const onWait = (): void => context.report({ task: 'Waiting for another run of this study' });
  return withLock(`${await prepare()}.lock`, run, { signal: context.signal, onWait });
}

export function solvePath(request: PathRequest, context: StudyContext): Promise<Kept<SolvedPath>> {
  const { model, volumeKey } = request;
  const total = sum(model.path.map(({ steps }) => steps));
  const saved = stepsToSave(request.savedSteps ?? clamp(Math.floor(1e9 / snapshotBytes(model)), 1, 40), total);
  const identity = { ...model, grid: { ...model.grid, volume: volumeKey, blend: undefined }, saved };
  return context.solve('load', identity, (draft) =>
    withCheckpoint(identity, draft, context, async (folder) => {
      context.report({ task: 'Building the grid', fraction: 0 });
      await checkDiskSpace(folder, saved.length * snapshotBytes(model), 'The fields of the load steps');
      const started = performance.now();
      const job = {
        ...model,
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
        context.report({ task, fraction: steps.length / total, chart });
      });
      return { ...solved, saved, seconds: (performance.now() - started) / 1000 };
    }),
  );
}
