// The application behind one window: which project is open, and who is waiting to hear of changes.
import { EventEmitter, once } from 'node:events';
import { readFile, rm, rmdir, stat } from 'node:fs/promises';
import { InputError } from '../common/errors';
import { ResidentEngines } from '../engine/resident-engines';
import { Editor } from '../project/editor';
import { copyOfExample, newProjectFor, projectsOfScan } from '../project/new-project';
import { isProjectPath, loadProject, type Project } from '../project/project-file';
import { copyOfProject } from '../project/save-as';
import { StepCache } from '../project/step-cache';
import { changeSetting } from '../project/user-settings';
import { describeSession, nameOfProject } from './describe';
import { measurePace } from '../project/pace';
import { Session } from './session';
import type { ProjectState, Update } from './state';

const mostRecent = 8;
/** Progress is passed on at most this often, in ms. */
const progressInterval = 100;

/** How a project came to be open. */
interface Origin {
  /** It was made for a scan that has yet to be read. Only then does it join the recent ones. */
  isNew?: boolean;
  /** The scan that was asked for, which had this project already. */
  resumedFor?: string;
}

export class Workbench {
  private current?: Session;
  private origin: Origin = {};
  /** Rises with each project that is opened or closed. It starts at the time, so that it does not repeat after a restart. */
  opening = Date.now();
  private turn: Promise<unknown> = Promise.resolve();
  private remembering?: Promise<void>;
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

  /**
   * Commands take turns, so that none lands between the two halves of another. One that names an `opening` is refused
   * if another project has been opened since.
   */
  inTurn<Answer>(act: () => Answer | Promise<Answer>, opening?: number): Promise<Answer> {
    const done = this.turn.then(() => {
      this.checkOpening(opening);
      return act();
    });
    this.turn = done.catch(() => undefined);
    return done;
  }

  checkOpening(opening: number | undefined): void {
    if (opening !== undefined && opening !== this.opening)
      throw new InputError('gone', 'Another project has been opened.');
  }

  /** A project, or a scan. A scan gets its latest project, unless a `fresh` one is wanted. If that fails, the open one stays. */
  async open(path: string, fresh = false): Promise<void> {
    await this.current?.saved();
    if (isProjectPath(path) && !(await stat(path).catch(() => undefined))?.isDirectory())
      return this.show(await loadProject(path));
    const earlier = fresh ? undefined : (await projectsOfScan(path)).at(0);
    return earlier ? this.show(earlier, { resumedFor: path }) : this.show(await newProjectFor(path), { isNew: true });
  }

  async openExample(id: string): Promise<void> {
    await this.show(await copyOfExample(id));
    this.session.run();
  }

  /** The copy goes on with the steps that are stored for the original. */
  async saveAs(path: string, mayReplace = false): Promise<void> {
    const { editor, cache } = this.session;
    await this.session.saved();
    const copy = await copyOfProject(editor.project, path, mayReplace);
    await (await StepCache.of(copy.path)).adopt(cache);
    await this.show(copy);
  }

  async closeProject(): Promise<void> {
    const [session, origin] = [this.current, this.origin];
    this.current = undefined;
    this.opening++;
    await this.leave(session, origin);
    this.notify('project');
  }

  async close(): Promise<void> {
    this.stopping.abort();
    this.residents.close();
    await Promise.all([this.current?.stop(), this.inTurn(() => this.closeProject()), this.measuring]);
  }

  /** What has changed since a revision. If nothing has, it waits until something does or `patience` ends. */
  async update(since: number, patience?: AbortSignal): Promise<Update> {
    if (since === this.revision && patience)
      await once(this.events, 'change', { signal: patience }).catch(() => undefined);
    const { current, revision } = this;
    const known = since >= this.projectRevision && since <= revision;
    const { opening, pace, origin } = this;
    const described = (open: Session): ProjectState => ({
      ...describeSession(open, pace),
      opening,
      resumedFor: origin.resumedFor,
    });
    const project = known ? undefined : current ? described(current) : null;
    return { revision, activity: current?.activity.current ?? current?.batch.activity.current ?? null, project };
  }

  private async show(project: Project, origin: Origin = {}): Promise<void> {
    const session = new Session(new Editor(project), await StepCache.of(project.path), (what) => {
      if (this.current === session) this.notify(what);
    });
    const previous = [this.current, this.origin] as const;
    [this.current, this.origin, this.opening] = [session, origin, this.opening + 1];
    session.refresh();
    await this.leave(...previous);
    if (!origin.isNew) await this.remember(session);
  }

  /** A project that was made for a file which could not be read, and was never changed, holds nothing to keep. */
  private async leave(session: Session | undefined, { isNew }: Origin): Promise<void> {
    const failed = session?.findings.problem?.step === 'scan';
    await Promise.all([session?.close(), this.remembering]);
    if (!session || !isNew || !failed || session.editor.edition > 0) return;
    const { path, text } = session.editor.project;
    if (path === this.current?.editor.project.path || text !== (await readFile(path, 'utf8').catch(() => ''))) return;
    await Promise.allSettled([rm(path), session.cache.clear().then(() => rmdir(session.cache.folder))]);
  }

  private async remember({ editor: { project } }: Session): Promise<void> {
    const entry = { path: project.path, name: nameOfProject(project) };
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
    if (this.origin.isNew && this.current?.findings.stages.length) {
      this.origin = {};
      this.remembering = this.remember(this.current);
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
