// The files that a recipe names.
import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../common/errors';
import { setAt, valueAt, type InputPath } from '../common/input-path';
import { resolveFrom } from '../system/files';
import type { Project } from './project-file';
import type { RecipeInput } from './recipe';

/** A file near the project moves with it; one far away stays where it is. */
export function pathFrom(folder: string, file: string): string {
  const near = relative(folder, file).split(sep).join('/') || '.';
  return near.startsWith('../../') ? file : near;
}

export interface Link {
  place: InputPath;
  /** As the recipe has it. */
  path: string;
  /** What the file is to the project. */
  noun: string;
}

export function linksOf(recipe: RecipeInput): Link[] {
  const each = (...list: InputPath): InputPath[] =>
    ((valueAt(recipe, list) ?? []) as unknown[]).map((_, position) => [...list, position]);
  const ofDesign = (...design: InputPath): [InputPath, string][] => [
    [[...design, 'path'], 'design'],
    [[...design, 'nodes'], 'table of nodes'],
  ];
  const places: [InputPath, string][] = [
    [['scan', 'path'], 'scan'],
    ...ofDesign('scan', 'design'),
    ...ofDesign('scan', 'simulate', 'design'),
    [['segment', 'path'], 'label file'],
    ...each('phases').flatMap((phase): [InputPath, string][] => [
      [[...phase, 'orientation', 'path'], 'table of grains'],
      [[...phase, 'orientation', 'map'], 'grain map'],
    ]),
    ...each('studies').flatMap((study): [InputPath, string][] => [
      [[...study, 'measured'], 'measured curve'],
      [[...study, 'microstructure', 'project'], 'project of the microstructure'],
      [[...study, 'point', 'project'], 'project of the part'],
      ...ofDesign(...study, 'design'),
    ]),
    [['report', 'logo'], 'logo'],
    ...each('report', 'views').map((view): [InputPath, string] => [[...view, 'path'], 'view']),
    ...each('batch', 'scans').map((scan): [InputPath, string] => [scan, 'scan']),
  ];
  return places.flatMap(([place, noun]) => {
    const path = valueAt(recipe, place);
    return typeof path === 'string' ? { place, path, noun } : [];
  });
}

/** A copy of the recipe, with each path changed. */
export function mapLinks(recipe: RecipeInput, change: (path: string, place: InputPath) => string): RecipeInput {
  // Through JSON, so that the places that share a YAML anchor are each changed once.
  const input = JSON.parse(JSON.stringify(recipe)) as RecipeInput;
  for (const { place, path } of linksOf(recipe)) setAt(input, place, change(path, place));
  return input;
}

export function missingLinks({ path, input }: Pick<Project, 'path' | 'input'>): Link[] {
  return linksOf(input).filter((link) => !existsSync(resolveFrom(dirname(path), link.path)));
}

/** The recipe with the link at `place` led to `file`. Lost files that lay beside it, and do so again, go with it. */
export function withLinkFound(project: Pick<Project, 'path' | 'input'>, place: InputPath, file: string): RecipeInput {
  const [folder, lost] = [dirname(project.path), missingLinks(project)];
  const wanted = linksOf(project.input).find((link) => isDeepStrictEqual(link.place, place));
  if (!wanted) throw new InputError('no-such-input', 'The project names no file there.');
  const partsOf = (link: string): string[] => link.replace(/[\\/]+$/, '').split(/[\\/]/);
  const homeOf = (link: string): string => partsOf(link).slice(0, -1).join('/');
  return mapLinks(project.input, (link, at) => {
    if (isDeepStrictEqual(at, place)) return pathFrom(folder, file);
    if (homeOf(link) !== homeOf(wanted.path) || !lost.some(({ path }) => path === link)) return link;
    const beside = link === wanted.path ? file : join(dirname(file), ...partsOf(link).slice(-1));
    return existsSync(beside) ? pathFrom(folder, beside) : link;
  });
}

/** The recipe as a project at another path must have it, to name the same files. */
export function relink({ path, input }: Pick<Project, 'path' | 'input'>, target: string): RecipeInput {
  return mapLinks(input, (link) => pathFrom(dirname(target), resolveFrom(dirname(path), link)));
}
