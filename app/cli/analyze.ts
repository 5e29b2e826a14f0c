import { readFile, rename } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { emptyPhases, holderChoices, methodChoices, specimenShapes, type Answers } from '../common/doubts';
import { listOf } from '../common/format';
import type { Triple } from '../common/geometry';
import { parseInput } from '../common/input-problems';
import { segmentSchema } from '../imaging/segment-settings';
import type { Probe } from '../project/image-pipeline';
import { pathFrom } from '../project/linked-files';
import { Pipeline } from '../project/pipeline';
import { parseProject, recipeText } from '../project/project-file';
import { currentFormat, recipeSchema, type RecipeInput } from '../project/recipe';
import { openRuntime } from '../project/runtime';
import { scanRequest } from '../project/scan-facts';
import { StepCache } from '../project/step-cache';
import { firstStudies, suggestRecipe, usualStudies, type FirstStudy } from '../project/suggest';
import { openSource } from '../scans/import';
import type { ScanRequest } from '../scans/settings';
import { unusedPath, writeWhole } from '../system/files';
import { chooseMaterials, materialLines, type MaterialOptions } from './analyze-materials';
import { interruptible } from './interrupt';
import { scanInput, wholeTriple, type ScanOptions } from './options';
import { ProgressBar } from './progress-bar';
import { runCommand, type RunOptions } from './run';
import { printable } from './terminal';
import { specimenInPlaceOfPart } from '../common/specimen-for-studies';

export interface AnalyzeOptions extends ScanOptions, RunOptions, MaterialOptions, Answers {
  threshold?: string[];
  boxel?: Triple;
  studies?: FirstStudy[];
}

function addValue(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function readStudies(text: string): FirstStudy[] {
  const named = text.split(',').map((name) => name.trim());
  const unknown = named.find((name) => !(firstStudies as readonly string[]).includes(name));
  if (unknown === undefined) return firstStudies.filter((type) => named.includes(type));
  throw new InvalidArgumentError(
    `It takes ${listOf(firstStudies)}, not "${unknown}". Add other studies to the project that it writes.`,
  );
}

export function addAnalyzeOptions(command: Command): Command {
  const choice = (flag: string, help: string, values: readonly string[]): Option =>
    new Option(flag, help).choices(values);
  return command
    .option(
      '--material <name>',
      'of the solid, or once for each from dark to bright; "tomomech materials" lists them',
      addValue,
    )
    .option('--young <modulus>', "Young's modulus of the solid, such as 70GPa", addValue)
    .option('--poisson <ratio>', "Poisson's ratio of the solid", addValue)
    .option('--studies <names>', `any of ${listOf(firstStudies)}, with commas; by default the first two`, readStudies)
    .addOption(
      choice(
        '--specimen <kind>',
        'a part, the envelope of a porous body (auto), or a cut of material (none)',
        specimenShapes,
      ),
    )
    .addOption(choice('--empty <phase>', 'which phase is air and pores', emptyPhases))
    .addOption(choice('--holder <what>', 'to do with a tube or a mount', holderChoices))
    .addOption(choice('--method <name>', "local contrast, or Otsu's threshold", methodChoices))
    .option('--threshold <grey>', 'one of your own, in place of the method', (text) => [text])
    .option('--boxel <XxYxZ>', 'voxels in a boxel; by default the finest that fits the memory', wholeTriple);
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
  const { empty, specimen, holder, method, studies: wanted = usualStudies } = options;
  const { suggested, notes } = await interruptible(async (signal) => {
    // A scan that cannot be read leaves nothing behind.
    const request = scanRequest('', recipe.scan) as ScanRequest;
    const source = await openSource(request, { signal });
    const wishes = {
      materials: await chooseMaterials(options, wanted.includes('stiffness')),
      thresholds: segment?.method === 'threshold' ? segment.values : undefined,
      answers: { empty, specimen, holder, method },
      studies: wanted,
    };
    const runtime = openRuntime(await StepCache.of(path), { signal, threads: options.threads, report: bar.show });
    // The layout of a raw file is written into the project once it is known, which changes nothing that is read.
    const probe: Probe = async (other) =>
      isDeepStrictEqual({ ...other, raw: request.raw }, { ...request, raw: request.raw })
        ? source
        : openSource(other, runtime);
    const first = new Pipeline({ path, recipe }, runtime, probe);
    let chosen = await suggestRecipe(start, first, wishes);
    const other = specimen === undefined && chosen.specimen === 'part' && specimenInPlaceOfPart(wanted);
    if (other)
      chosen = await suggestRecipe(start, first, { ...wishes, answers: { ...wishes.answers, specimen: other } });
    return { suggested: chosen, notes: materialLines(await first.with(chosen).phases(), wishes.materials.length) };
  }).finally(() => bar.clear());
  const { grid, studies, chosen, ...steps } = suggested;
  // Labels of which none is empty have no pores to measure.
  const isMeasurable = ({ type }: { type: string }): boolean =>
    type !== 'pores' || options.studies !== undefined || steps.phases?.[0].material === 'void';
  const text = recipeText(path, {
    ...steps,
    scan: { ...steps.scan, path: pathFrom(dirname(path), resolve(scanPath)) },
    grid,
    studies: studies?.filter(isMeasurable),
    chosen,
  });
  if (/^[\d.]+$/.test(options.voxelSize ?? '') && Number(options.voxelSize) >= 1) {
    console.error(`Warning: a bare number is in mm. For micrometres, write --voxel-size ${options.voxelSize}um.`);
  }
  await saveProject(path, text);
  for (const line of [
    'The specimen, its phases and the boxel size were chosen from the scan. Change them in the project.',
    ...notes,
  ])
    console.error(printable(line));
  return runCommand(parseProject(path, text), options);
}
