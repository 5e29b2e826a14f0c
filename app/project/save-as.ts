// A copy of a project under another name, with all that belongs to it.
import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { InputError } from '../common/errors';
import { setAt } from '../common/input-path';
import { resolveFrom, unusedPath, writeWhole } from '../system/files';
import { linksOf, pathFrom, relink } from './linked-files';
import { isProjectPath, loadProject, parseProject, recipeText, type Project } from './project-file';
import { keepPicture } from './side-folder';

/** Projects whose names differ only in their extension would write their reports into one folder. */
async function namesakeOf(path: string): Promise<string | undefined> {
  const { dir, name, base } = parse(path);
  for (const other of await readdir(dir).catch(() => [])) {
    if (other === base || parse(other).name !== name || !isProjectPath(other)) continue;
    if (await loadProject(join(dir, other)).catch(() => undefined)) return join(dir, other);
  }
  return undefined;
}

/** `mayReplace` is the user's consent for the very file that `wanted` names, and for no other. */
async function freePath(wanted: string, own: string, mayReplace: boolean): Promise<string> {
  const path = resolve(isProjectPath(wanted) ? wanted : `${wanted}.yaml`);
  if (existsSync(path) && !(mayReplace && isProjectPath(wanted)))
    throw new InputError('file', `"${path}" exists already. "${unusedPath(path)}" is free.`);
  const namesake = await namesakeOf(path);
  if (namesake === undefined || namesake === own) return path;
  throw new InputError('file', `The project "${namesake}" has that name, and would share its reports. Choose another.`);
}

export async function copyOfProject(project: Project, wanted: string, mayReplace = false): Promise<Project> {
  const path = await freePath(wanted, project.path, mayReplace);
  const input = relink(project, path);
  for (const link of linksOf(project.input).filter(({ place }) => place[0] === 'report')) {
    const picture = resolveFrom(dirname(project.path), link.path);
    // One that is lost keeps its link, to be found later.
    const bytes = await readFile(picture).catch(() => undefined);
    if (bytes) setAt(input, link.place, pathFrom(dirname(path), await keepPicture(path, basename(picture), bytes)));
  }
  const copy = parseProject(path, recipeText(path, input, project));
  await writeWhole(path, copy.text);
  return copy;
}
