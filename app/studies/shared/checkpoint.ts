// What a long solve leaves behind when it is cancelled or killed: a checkpoint to go on from, and its curve so far.
import { readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Chart } from '../../common/blocks';
import type { ProgressListener } from '../../common/progress';
import { writeWhole } from '../../system/files';
import { withLock } from '../../system/lock';
import type { StudyContext } from '../core/study';

export interface Interruption {
  chart: Chart;
  /** False if it stopped before its first checkpoint. */
  resumes: boolean;
}

const curveFile = 'curve.json';
/** In ms. A kill loses at most this much of the curve. */
const curveInterval = 5000;

export async function readInterruption(folder: string): Promise<Interruption | undefined> {
  try {
    const chart = JSON.parse(await readFile(join(folder, curveFile), 'utf8')) as Chart;
    return { chart, resumes: (await readdir(folder)).includes('checkpoint') };
  } catch {
    return undefined;
  }
}

function curveLog(folder: string, passOn: ProgressListener): { report: ProgressListener; save: () => Promise<void> } {
  let [latest, due, saving]: [Chart | undefined, number, Promise<void>] = [undefined, 0, Promise.resolve()];
  const save = (): Promise<void> => {
    const chart = latest;
    [latest, due] = [undefined, Date.now() + curveInterval];
    // The solve is worth more than its picture, so a full disk is left for it to find.
    if (chart)
      saving = saving.then(() => writeWhole(join(folder, curveFile), JSON.stringify(chart))).catch(() => undefined);
    return saving;
  };
  const report: ProgressListener = (progress) => {
    passOn(progress);
    if (!progress.chart?.series.some(({ points }) => points.length > 1)) return;
    latest = progress.chart;
    if (Date.now() >= due) void save();
  };
  return { report, save };
}

/**
 * Gives `work` a folder that outlasts a cancel or a crash. Once `work` has finished, the volumes in it move to `draft`.
 * `identity` must stand for everything that the files depend on, and be that of the solve itself. `work` reports through the listener that it is
 * given, so that the curve so far outlasts it too.
 */
export async function withCheckpoint<Value>(
  identity: unknown,
  draft: string,
  context: StudyContext,
  work: (folder: string, report: ProgressListener) => Promise<Value>,
): Promise<Value> {
  const prepare = async (): Promise<string> =>
    (await context.keep('checkpoint', identity, () => Promise.resolve(null))).folder;
  const run = async (): Promise<Value> => {
    // A run that held the lock before may have removed it.
    const folder = await prepare();
    const log = curveLog(folder, context.report);
    const value = await work(folder, log.report).finally(log.save);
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
