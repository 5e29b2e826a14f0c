// The files that a recipe names.
import { dirname, relative, sep } from 'node:path';
import { resolveFrom } from '../system/files';
import type { Project } from './project-file';
import type { RecipeInput } from './recipe';

/** A file near the project moves with it; one far away stays where it is. */
export function pathFrom(folder: string, file: string): string {
  const near = relative(folder, file).split(sep).join('/') || '.';
  return near.startsWith('../../') ? file : near;
}

/** A copy of the recipe, with each path changed. */
export function mapLinks(recipe: RecipeInput, change: (path: string) => string): RecipeInput {
  // Through JSON, so that the places that share a YAML anchor are each changed once.
  const input = JSON.parse(JSON.stringify(recipe)) as RecipeInput;
  const { scan, segment, phases, studies, report, batch } = input;
  const holders = [
    ...[scan, scan.design, scan.simulate?.design, segment, report, ...(report?.views ?? [])],
    ...(phases ?? []).map((phase) => phase.orientation),
    ...(studies ?? []).flatMap((study) => [study, study.design]),
  ];
  for (const holder of holders as (Partial<Record<string, unknown>> | null | undefined)[]) {
    for (const key of ['path', 'nodes', 'measured', 'logo', 'map']) {
      // The path of a study is a load history, and no file.
      if (typeof holder?.[key] === 'string') holder[key] = change(holder[key]);
    }
  }
  if (batch?.scans) batch.scans = batch.scans.map(change);
  return input;
}

/** The recipe as a project at another path must have it, to name the same files. */
export function relink({ path, input }: Pick<Project, 'path' | 'input'>, target: string): RecipeInput {
  return mapLinks(input, (link) => pathFrom(dirname(target), resolveFrom(dirname(path), link)));
}
