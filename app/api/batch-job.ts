// The batch of an open project. It works on the recipe as it was at the start, so editing may go on meanwhile.
import { comparisonBlocks } from '../batch/comparison';
import { runBatch } from '../batch/run-batch';
import { InputError, isCancellation, messageOf } from '../common/errors';
import type { ExportFormat } from '../common/export-formats';
import type { Project } from '../project/project-file';
import { refuseLinks, sideFolder } from '../project/side-folder';
import { explainFileError } from '../system/files';
import { ActivityLog } from './activity';
import type { BatchState } from './state';

export class BatchJob {
  state?: BatchState;
  readonly activity = new ActivityLog();
  private stop = new AbortController();
  private ended: Promise<void> = Promise.resolve();

  constructor(private readonly notify: (what: 'project' | 'activity') => void) {}

  start(project: Project, exports: ExportFormat[]): void {
    if (this.state?.running) throw new InputError('busy', 'A batch is running already. Wait for it, or cancel it.');
    const folder = sideFolder(project.path, 'batch');
    let state: BatchState = { folder, running: true, total: 0, done: 0, stopped: 0, blocks: [] };
    const update = (changes: Partial<BatchState>): void => {
      this.state = state = { ...state, ...changes };
      this.notify('project');
    };
    update({});
    this.stop = new AbortController();
    const run = (): Promise<unknown> =>
      runBatch(project, project.recipe.batch, folder, {
        report: true,
        exports,
        background: true,
        signal: this.stop.signal,
        onProgress: (progress) => {
          this.activity.add(progress);
          this.notify('activity');
        },
        onRun: (sofar, total) => {
          const [done, stopped] = [sofar.runs.length, sofar.runs.filter(({ status }) => status !== 'ok').length];
          update({ total, done, stopped, blocks: done > 0 ? comparisonBlocks(sofar) : [] });
        },
      });
    this.ended = refuseLinks(folder)
      .then(run)
      .then(
        () => undefined,
        (error: unknown) =>
          isCancellation(error) ? 'It was cancelled. Run it again to do the rest.' : messageOf(explainFileError(error)),
      )
      .then((problem) => {
        this.activity.current = null;
        update({ running: false, problem });
      });
  }

  async cancel(): Promise<void> {
    this.stop.abort();
    await this.ended;
  }
}
