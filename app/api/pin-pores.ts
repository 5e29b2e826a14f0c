// A pore's number holds for one segmentation only. Before that changes, a what-if is given the pore's place instead.
import { isDeepStrictEqual } from 'node:util';
import { perAxis } from '../common/geometry';
import { Records } from '../common/records';
import { tidy } from '../common/units';
import { readVolume } from '../engine/volume-file';
import type { Pipeline } from '../project/pipeline';
import type { Recipe, RecipeInput, StudySettings } from '../project/recipe';
import type { StepCache } from '../project/step-cache';
import { isPore } from '../studies/core/selection';
import { findStudy } from './findings';

/** All that the numbers of a study's pores depend on. */
function numberingOf(recipe: Recipe, { phase, region, connectivity }: StudySettings): unknown {
  const { scan, prepare, model, specimen, surface, regions, segment, clean, phases, chosen } = recipe;
  const empty = phases.filter(isPore).map(({ label }) => label);
  return [
    scan,
    prepare,
    model,
    specimen,
    surface,
    regions,
    segment,
    clean,
    empty,
    chosen?.prepared,
    phase,
    region,
    connectivity,
  ];
}

/** The points are those of the scan as `before` prepares it. Pores that were never measured have no numbers to lose. */
export async function pinPores(input: RecipeInput, before: Pipeline, cache: StepCache): Promise<RecipeInput> {
  const after = before.with(input).recipe;
  const studies = input.studies && [...input.studies];
  for (const [position, study] of after.studies.entries()) {
    const [fill, earlier] = [
      study.fill as number[] | undefined,
      before.recipe.studies.find(({ id }) => id === study.id),
    ];
    if (!studies || !fill?.length || !earlier || !isDeepStrictEqual(earlier.fill, fill)) continue;
    if (isDeepStrictEqual(numberingOf(before.recipe, earlier), numberingOf(after, study))) continue;
    const measuring = { ...earlier, effect: false, fill: undefined, fillAt: undefined, errorBudget: false };
    const { outcome } = await findStudy(before, measuring, cache, new Set());
    if (outcome?.status !== 'ok' || !outcome.records) continue;
    const { shape, table } = outcome.records;
    const [records, { spacing }] = [
      new Records(shape, (await readVolume(table)).values as Float64Array),
      await before.prepared(),
    ];
    const points = fill
      .filter((number) => number <= shape.count)
      .map((number) => perAxis((axis) => tidy((records.voxelOf(number)[axis] + 0.5) * spacing[axis])));
    studies[position] = {
      ...studies[position],
      fill: undefined,
      fillAt: [...((study.fillAt ?? []) as unknown[]), ...points],
    };
  }
  return { ...input, studies };
}
