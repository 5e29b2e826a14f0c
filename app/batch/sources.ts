// What a comparison was made from.
import type { BatchSettings } from '../project/batch-settings';
import { hashOf } from '../project/cache-entry';
import { linksOf } from '../project/linked-files';
import type { Project } from '../project/project-file';
import { stampsOf } from '../project/sources';
import { version } from '../system/installation';

export interface BatchSources {
  recipe: string;
  files: string;
}

export function batchRecipeOf({ input, recipe }: Project, settings = recipe.batch): string {
  return hashOf([version, { ...input, cluster: undefined, batch: undefined }, settings]);
}

export async function batchSourcesOf(project: Project, settings: BatchSettings): Promise<BatchSources> {
  const files = await stampsOf(project, linksOf({ ...project.input, batch: settings }));
  return { recipe: batchRecipeOf(project, settings), files };
}
