// The application behind one window: which project is open, and who is waiting to hear of changes.
import { EventEmitter, once } from 'node:events';
import { InputError } from '../common/errors';
import { ResidentEngines } from '../engine/resident-engines';
import { Editor } from '../project/editor';
import { copyOfExample, copyOfProject, projectFor } from '../project/new-project';
import type { Project } from '../project/project-file';
import { StepCache } from '../project/step-cache';
import { changeSetting } from '../project/user-settings';
import { describeSession } from './describe';
import { measurePace } from '../project/pace';
import { Session } from './session';
import type { Update } from './state';

const mostRecent = 8;
/** Progress is passed on at most this often, in ms. */
const progressInterval = 100;

export class Workbench {
  private current?: Session;
  /** Counts the projects that were opened. */
  opening = 0;
  private revision = 1;
  private projectRevision = 1;
  private progressTimer?: NodeJS.Timeout;
  private pace?: number;
  private measuring?: Promise<void>;
  private readonly stopping = new AbortController();
  /** Emits "change" for any news, and "opened" with each project. */
  readonly events = new EventEmitter().setMaxListeners(0);

  readonly residents = new ResidentEngines();

  get session(): Session {
    if (!this.current) throw new InputError('no-project', 'No project is open. Open a scan or a project first.');
    return this.current;
  }

  /** A project, or a scan to make one for. If that fails, the open project stays. */
  async open(path: string): Promise<void> {
    await this.show(await projectFor(path));
  }

  async openExample(id: string): Promise<void> {
    await this.show(await copyOfExample(id));
    this.session.run();
  }

  /** The copy goes on with the steps that are stored for the original. */
  async saveAs(path: string): Promise<void> {
    const { editor, cache } = this.session;
    const copy = await copyOfProject(editor.project, path);
    await (await StepCache.of(copy.path)).adopt(cache);
    await this.show(copy);
  }

  async closeProject(): Promise<void> {
    const session = this.current;
    this.current = undefined;
    this.notify('project');
    await session?.close();
  }

  async close(): Promise<void> {
    this.stopping.abort();
    this.residents.close();
    await Promise.all([this.closeProject(), this.measuring]);
  }

  /** What has changed since a revision. If nothing has, it waits until something does or `patience` ends. */
  async update(since: number, patience?: AbortSignal): Promise<Update> {
    if (since === this.revision && patience)
      await once(this.events, 'change', { signal: patience }).catch(() => undefined);
    const { current, revision } = this;
    const known = since >= this.projectRevision && since <= revision;
    const project = known ? undefined : current ? describeSession(current, this.opening, this.pace) : null;
    return { revision, activity: current?.activity.current ?? current?.batch.activity.current ?? null, project };
  }

  private async show(project: Project): Promise<void> {
    const session = new Session(new Editor(project), await StepCache.of(project.path), (what) => {
      if (this.current === session) this.notify(what);
    });
    const previous = this.current;
    [this.current, this.opening] = [session, this.opening + 1];
    session.refresh();
    await previous?.close();
    const entry = { path: project.path, name: describeSession(session, 0, 0).name };
    // The project is open whether or not the list can be written.
    await changeSetting('recent', (recent) =>
      [entry, ...recent.filter(({ path }) => path !== entry.path)].slice(0, mostRecent),
    ).catch(() => undefined);
    this.events.emit('opened', entry);
  }

  private notify(what: 'project' | 'activity'): void {
    if (what === 'activity') {
      this.progressTimer ??= setTimeout(() => this.announce(), progressInterval);
      return;
    }
    this.projectRevision = this.revision + 1;
    this.announce();
    if (this.current?.findings.segmentation && !this.current.activity.current) this.measuring ??= this.measure();
  }

  private announce(): void {
    clearTimeout(this.progressTimer);
    this.progressTimer = undefined;
    this.revision++;
    this.events.emit('change');
  }

  private async measure(): Promise<void> {
    // Without it, the window only lacks its estimate of the time.
    this.pace = await measurePace(this.stopping.signal).catch(() => undefined);
    this.notify('project');
  }
}
