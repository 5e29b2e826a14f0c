// The project files that the window makes.
import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { explainFileError, safeFileName, unusedPath, writeWhole } from '../system/files';
import { userFolder } from '../system/user-folders';
import { exampleOf, examplePath } from './examples';
import { pathFrom, relink } from './linked-files';
import { isProjectPath, loadProject, parseProject, recipeText, type Project } from './project-file';
import { currentFormat } from './recipe';

async function create(path: string, text: string): Promise<Project> {
  const project = parseProject(path, text);
  await writeWhole(path, text);
  return project;
}

/** The project at this path, or a new one for the scan there. Scans often lie on shared or read-only disks. */
export async function projectFor(path: string): Promise<Project> {
  const entry = await stat(path).catch((error: unknown) => Promise.reject(explainFileError(error) as Error));
  if (entry.isFile() && isProjectPath(path)) return loadProject(path);
  const name = entry.isFile() ? basename(path).replace(/\.\w+(\.gz)?$/, '') : basename(path);
  const target = unusedPath(join(userFolder('projects'), `${safeFileName(name)}.yaml`));
  const source = { path: pathFrom(dirname(target), path) };
  const scan = entry.isFile() && /\.(stl|csv)$/i.test(path) ? { design: source } : source;
  return create(target, recipeText(target, { format: currentFormat, scan }));
}

/** A copy that the user may change. One that is still as it came is used again, with its results. */
export async function copyOfExample(id: string): Promise<Project> {
  const example = exampleOf(id);
  const text = await readFile(examplePath(id), 'utf8');
  for (let number = 1; ; number++) {
    const path = join(userFolder('projects'), `${example.title}${number > 1 ? ` ${number}` : ''}.yaml`);
    if (!existsSync(path)) return create(path, text);
    if ((await readFile(path, 'utf8')) === text) return parseProject(path, text);
  }
}

export function copyOfProject(project: Project, target: string): Promise<Project> {
  const path = resolve(isProjectPath(target) ? target : `${target}.yaml`);
  return create(path, recipeText(path, relink(project, path), project));
}
