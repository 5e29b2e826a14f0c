// Fingerprints of what a written result was made from. It is current for as long as they stay the same.
import { readdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { resolveFrom } from '../system/files';
import { version } from '../system/installation';
import { hashOf } from './cache-entry';
import { linksOf, type Link } from './linked-files';
import type { Pipeline } from './pipeline';
import { parseProject, type Project } from './project-file';
import type { RecipeInput } from './recipe';

export interface Sources {
  /** Of the numbers, and so of every table and export. */
  results: string;
  /** A report also has its notes and pictures, and quotes the recipe. */
  report: string;
}

async function stampOf(path: string, withEntries = true): Promise<unknown> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry?.isDirectory()) return entry ? [entry.size, entry.mtimeMs] : null;
  const names = withEntries ? await readdir(path).catch(() => []) : [];
  return Promise.all(names.sort().map(async (name) => [name, await stampOf(join(path, name), false)]));
}

/** Changes whenever one of the files does, or a slice in one of the folders. */
export async function stampsOf({ path }: Pick<Project, 'path'>, links: Link[]): Promise<string> {
  const stamps = [];
  for (const link of links) stamps.push(await stampOf(resolveFrom(dirname(path), link.path)));
  return hashOf(stamps);
}

/** The part of a recipe that its numbers follow from. */
export function computedPart(input: RecipeInput): RecipeInput {
  return { ...input, report: undefined, batch: undefined, cluster: undefined };
}

/** `text` is that of the pipeline's project. The scan goes by its voxels, so a copy of it changes nothing. */
export async function sourcesOf(pipeline: Pipeline, text: string): Promise<Sources> {
  const { project } = pipeline;
  const { input } = parseProject(project.path, text);
  const others = linksOf(computedPart(input)).filter(({ noun }) => noun !== 'scan');
  const pictures = linksOf(input).filter(({ place }) => place[0] === 'report');
  const scan = [(await pipeline.imported()).key, (await pipeline.scan()).spacing];
  const results = hashOf([version, computedPart(input), scan, await stampsOf(project, others)]);
  return { results, report: hashOf([results, text, await stampsOf(project, pictures)]) };
}
