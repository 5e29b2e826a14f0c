// The project files that the window makes.
import { existsSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { explainFileError, resolveFrom, safeFileName, unusedPath, writeWhole } from '../system/files';
import { userFolder } from '../system/user-folders';
import { exampleOf, examplePath } from './examples';
import { linksOf, pathFrom } from './linked-files';
import { isProjectPath, loadProject, parseProject, recipeText, type Project } from './project-file';
import { currentFormat } from './recipe';
import { readSetting } from './user-settings';
import { isMeshFile } from '../scans/designs/mesh';

async function create(path: string, text: string): Promise<Project> {
  const project = parseProject(path, text);
  await writeWhole(path, text);
  return project;
}

/** The projects that read this scan or design, among the recent ones and those in the user's folder. Latest first. */
export async function projectsOfScan(scan: string): Promise<Project[]> {
  const folder = userFolder('projects');
  const own = (await readdir(folder).catch(() => [])).filter(isProjectPath).map((name) => join(folder, name));
  const projects: Project[] = [];
  for (const path of new Set([...(await readSetting('recent')).map((entry) => entry.path), ...own])) {
    // Parsing hundreds of projects would take seconds.
    const text = await readFile(path, 'utf8').catch(() => '');
    const project = text.includes(basename(scan).split(/\W/)[0]) && (await loadProject(path).catch(() => undefined));
    const link = project ? (project.recipe.scan.path ?? project.recipe.scan.design?.path) : undefined;
    if (project && link !== undefined && resolveFrom(dirname(path), link) === scan) projects.push(project);
  }
  return projects;
}

/** It lies in the user's folder, since scans often lie on shared or read-only disks. */
export async function newProjectFor(path: string): Promise<Project> {
  const entry = await stat(path).catch((error: unknown) => Promise.reject(explainFileError(error) as Error));
  const name = entry.isFile() ? basename(path).replace(/\.\w+(\.gz)?$/, '') : basename(path);
  const target = unusedPath(join(userFolder('projects'), `${safeFileName(name)}.yaml`));
  const source = { path: pathFrom(dirname(target), path) };
  const scan = entry.isFile() && (isMeshFile(path) || /\.(csv|xlsx)$/i.test(path)) ? { design: source } : source;
  return create(target, recipeText(target, { format: currentFormat, scan }));
}

/** A copy that the user may change. One that is still as it came is used again, with its results. */
export async function copyOfExample(id: string): Promise<Project> {
  const example = exampleOf(id);
  const text = await readFile(examplePath(id), 'utf8');
  // The other examples that it names come with it.
  for (const { path } of linksOf(parseProject(examplePath(id), text).input)) {
    const copy = join(userFolder('projects'), path);
    if (!existsSync(copy)) await create(copy, await readFile(join(dirname(examplePath(id)), path), 'utf8'));
  }
  for (let number = 1; ; number++) {
    const path = join(userFolder('projects'), `${example.title}${number > 1 ? ` ${number}` : ''}.yaml`);
    if (!existsSync(path)) return create(path, text);
    if ((await readFile(path, 'utf8')) === text) return parseProject(path, text);
  }
}
