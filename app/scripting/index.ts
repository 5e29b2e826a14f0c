// The functions for scripts. Their contract is tomomech.d.ts.
import { join, resolve } from 'node:path';
import * as z from 'zod';
import { runBatch } from '../batch/run-batch';
import { InputError } from '../common/errors';
import { exportFormats } from '../common/export-formats';
import { parseInput } from '../common/input-problems';
import { count, describeInputs } from '../common/inputs';
import { deliver } from '../exports/deliver';
import { batchSchema } from '../project/batch-settings';
import { Pipeline } from '../project/pipeline';
import { loadProject, parseProject, recipeText, type Project } from '../project/project-file';
import { recipeSchema, type RecipeInput } from '../project/recipe';
import { runProject } from '../project/runner';
import { openRuntime } from '../project/runtime';
import { StepCache } from '../project/step-cache';
import { explainFileError } from '../system/files';
import { userFolder } from '../system/user-folders';
import type * as Public from './tomomech';

export { InputError };

const optionsSchema = z.strictObject({
  out: z.string().min(1).optional(),
  report: z.boolean().prefault(true),
  exports: z.array(z.enum(exportFormats)).optional(),
  fields: z.array(z.string()).optional(),
  threads: count.optional(),
  folder: z.string().prefault('.'),
  signal: z.instanceof(AbortSignal).optional(),
  onProgress: z.custom<NonNullable<Public.Options['onProgress']>>((value) => typeof value === 'function').optional(),
});

async function projectOf(project: string | Public.Recipe, folder: string): Promise<Project> {
  if (typeof project === 'string') return loadProject(project);
  parseInput(recipeSchema, project);
  const path = join(resolve(folder), 'recipe.yaml');
  return parseProject(path, recipeText(path, project as RecipeInput));
}

function rethrow(error: unknown): never {
  throw explainFileError(error);
}

async function runOne(given: string | Public.Recipe, options: Public.Options): Promise<Public.Results> {
  const { out, folder, signal, threads, onProgress, ...order } = parseInput(optionsSchema, options);
  if (out === undefined && (order.exports ?? order.fields))
    throw new InputError('no-folder', 'Exports need a folder. Give the option "out".');
  const project = await projectOf(given, folder);
  const cache =
    typeof given === 'string' ? await StepCache.of(project.path) : new StepCache(join(userFolder('cache'), 'scripts'));
  const runtime = openRuntime(cache, { signal, threads, report: onProgress });
  const pipeline = new Pipeline(project, runtime);
  const { results } =
    out === undefined ? await runProject(pipeline) : (await deliver(pipeline, project.text, resolve(out), order)).run;
  signal?.throwIfAborted();
  await cache.prune(runtime.used);
  return JSON.parse(JSON.stringify(results satisfies Public.Results)) as Public.Results;
}

async function runMany(given: string | Public.Recipe, options: Public.BatchOptions): Promise<Public.BatchRun[]> {
  const { out, folder, scans, sweep, chooseAnew, ...rest } = parseInput(
    optionsSchema.required({ out: true }).extend(batchSchema.shape),
    options,
  );
  const project = await projectOf(given, folder);
  const settings = (scans ?? sweep) ? { scans: scans?.map((scan) => resolve(scan)), sweep } : project.recipe.batch;
  return (await runBatch(project, { ...settings, ...(chooseAnew !== undefined && { chooseAnew }) }, resolve(out), rest))
    .runs;
}

export const run: typeof Public.run = (project, options = {}) => runOne(project, options).catch(rethrow);

export const batch: typeof Public.batch = (project, options) => runMany(project, options).catch(rethrow);

export const schema: typeof Public.schema = () => describeInputs(recipeSchema);
