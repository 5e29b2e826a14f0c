// An open project: every change is checked, remembered for undo, and saved at once.
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../common/errors';
import { parseInput } from '../common/input-problems';
import { explainFileError, unusedPath, writeWhole } from '../system/files';
import { withLock } from '../system/lock';
import { decodeText } from '../system/text';
import { parseProject, recipeText, type Project } from './project-file';
import { recipeSchema, type RecipeInput } from './recipe';

export class Editor {
  private readonly past: Project[] = [];
  private future: Project[] = [];
  /** The file's text when it was last read or written. */
  private saved: string;
  /** Why the last save failed, or what else the user should know of it. */
  notice?: string;
  /** Rises with each change, so that one which was made on an earlier recipe can be told. */
  edition = 0;

  constructor(public project: Project) {
    this.saved = project.text;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Throws, and changes nothing, if the recipe is not valid. */
  async edit(input: RecipeInput, { undoable = true } = {}): Promise<void> {
    parseInput(recipeSchema, input);
    const { path } = this.project;
    const edited = parseProject(path, recipeText(path, input, this.project));
    if (isDeepStrictEqual(edited.input, this.project.input)) return;
    if (undoable) this.past.push(this.project);
    this.future = [];
    await this.become(edited);
  }

  async undo(): Promise<void> {
    await this.step(this.past, this.future);
  }

  async redo(): Promise<void> {
    await this.step(this.future, this.past);
  }

  private async step(from: Project[], to: Project[]): Promise<void> {
    const project = from.pop();
    if (!project) return;
    to.push(this.project);
    await this.become(project);
  }

  private async become(project: Project): Promise<void> {
    this.project = project;
    this.notice = undefined;
    this.edition++;
    try {
      await withLock(join(dirname(project.path), `.${basename(project.path)}.lock`), () => this.save(project));
    } catch (thrown) {
      const error = explainFileError(Object.assign(thrown as Error, { path: project.path }));
      this.notice = `Your changes are not saved: ${messageOf(error)} Use "Save project as".`;
    }
  }

  private async save({ path, text }: Project): Promise<void> {
    const onDisk = await readFile(path).catch(() => undefined);
    if (onDisk && decodeText(onDisk) !== this.saved) {
      const copy = unusedPath(path);
      await writeWhole(copy, onDisk);
      this.notice = `Another program or window changed the project while it was open. Its version is kept as "${copy}".`;
    }
    await writeWhole(path, text);
    this.saved = text;
  }
}
