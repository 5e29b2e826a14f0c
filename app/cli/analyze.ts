import { readFile, rename } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../common/errors';
import { parseInput } from '../common/input-problems';
import type { Triple } from '../common/geometry';
import { segmentSchema } from '../imaging/segment-settings';
import { findInLibrary } from '../materials/library';
import { materialSchema, propertiesSchema, type MaterialInput } from '../materials/schema';
import { pathFrom } from '../project/linked-files';
import { Pipeline } from '../project/pipeline';
import { parseProject, recipeText } from '../project/project-file';
import { currentFormat, recipeSchema, type RecipeInput } from '../project/recipe';
import { StepCache } from '../project/step-cache';
import { suggestRecipe } from '../project/suggest';
import { readSetting } from '../project/user-settings';
import { openWorkshop } from '../project/workshop';
import { openSource } from '../scans/import';
import { scanRequest } from '../project/scan-facts';
import type { ScanRequest } from '../scans/settings';
import { unusedPath, writeWhole } from '../system/files';
import { interruptible } from './interrupt';
import { flagOf, scanInput, type ScanOptions } from './options';
import { ProgressBar } from './progress-bar';
import { runCommand, type RunOptions } from './run';
import { printable } from './terminal';

export interface AnalyzeOptions extends ScanOptions, RunOptions {
  material?: string;
  young?: string;
  poisson?: string;
  threshold?: string[];
  boxel?: Triple;
}

async function chooseMaterial({ material: name, young, poisson }: AnalyzeOptions): Promise<MaterialInput> {
  if (name === undefined && young === undefined) {
    throw new InputError(
      'no-material',
      'The solid needs a material. Name one with --material ("tomomech materials" lists them), or give --young and --poisson.',
    );
  }
  const own = (await readSetting('materials')).find((entry) => entry.name === name);
  const named = name === undefined ? {} : (own ?? findInLibrary(name)?.material);
  if (!named) {
    parseInput(materialSchema, name, () => '--material');
    throw new InputError('no-material', '--material names the solid, which cannot be void.');
  }
  const changed = young !== undefined || poisson !== undefined;
  const material = {
    ...named,
    ...(young && { young }),
    ...(poisson && { poisson }),
    ...(changed && { source: 'given on the command line' }),
  };
  parseInput(propertiesSchema, material, flagOf);
  return material;
}

/** An earlier project in the same place may hold the user's edits, so it is kept under another name. */
async function saveProject(path: string, text: string): Promise<void> {
  const earlier = await readFile(path, 'utf8').catch(() => text);
  if (earlier !== text) {
    const kept = unusedPath(path);
    await rename(path, kept);
    console.error(printable(`The earlier project is now ${kept}`));
  }
  await writeWhole(path, text);
  console.error(printable(`Project: ${path}`));
}

export async function analyzeCommand(scanPath: string, options: AnalyzeOptions): Promise<number> {
  const path = join(resolve(options.out), 'project.yaml');
  const scan = scanInput(resolve(scanPath), options);
  const segment =
    options.threshold &&
    parseInput(segmentSchema, { method: 'threshold', values: options.threshold }, () => '--threshold');
  const start: RecipeInput = { format: currentFormat, scan, grid: { boxel: options.boxel } };
  const recipe = recipeSchema.parse(start);
  const bar = new ProgressBar();
  const suggested = await interruptible(async (signal) => {
    // A scan that cannot be read leaves nothing behind.
    const source = await openSource(scanRequest('', recipe.scan) as ScanRequest, { signal });
    const wishes = {
      material: await chooseMaterial(options),
      thresholds: segment?.method === 'threshold' ? segment.values : undefined,
    };
    const workshop = openWorkshop(await StepCache.of(path), { signal, threads: options.threads, report: bar.show });
    for (const warning of source.raw ? (source.warnings ?? []) : []) console.error(printable(`Warning: ${warning}`));
    return suggestRecipe(start, new Pipeline({ path, recipe }, workshop, () => Promise.resolve(source)), wishes);
  }).finally(() => bar.clear());
  const { grid, studies, ...steps } = suggested;
  const text = recipeText(path, {
    ...steps,
    scan: { ...steps.scan, path: pathFrom(dirname(path), resolve(scanPath)) },
    grid,
    studies,
  });
  if (/^[\d.]+$/.test(options.voxelSize ?? '') && Number(options.voxelSize) >= 1) {
    console.error(`Warning: a bare number is in mm. For micrometres, write --voxel-size ${options.voxelSize}um.`);
  }
  await saveProject(path, text);
  console.error(
    'The darkest phase is taken for pores. Filters, mask, segmentation and boxel size are guesses: change them in the project.',
  );
  return runCommand(parseProject(path, text), options);
}
