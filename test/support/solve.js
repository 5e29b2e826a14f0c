// Projects run in this process, through the same runner as the command line.
import { join } from 'node:path';
import { Engine } from '../../app/engine/engine';
import { Pipeline } from '../../app/project/pipeline';
import { loadProject } from '../../app/project/project-file';
import { recipeSchema } from '../../app/project/recipe';
import { runProject } from '../../app/project/runner';
import { StepCache } from '../../app/project/step-cache';
import { openRuntime } from '../../app/project/runtime';
import { writeProject } from './cells.js';
import { scratch } from './files.js';
import { wholeRegion } from '../../app/common/geometry';
import { fieldJob } from '../../app/studies/core/fields';

export async function pipelineAt(path, options) {
  return new Pipeline(await loadProject(path), openRuntime(await StepCache.of(path), options));
}

export function pipelineOf(recipe, folder = scratch(), options = {}) {
  const project = { path: join(folder, 'project.yaml'), recipe: recipeSchema.parse(recipe) };
  return new Pipeline(project, openRuntime(new StepCache(join(folder, 'project.cache')), options));
}

/** The result of one study, with the voxels of a `field`, and each solid's means `underStrain`. */
export async function solve(labels, materials, study = {}, { threads, ...recipe } = {}) {
  // Refining the hot spots takes seconds however small the cell is, so a test that wants it asks for it.
  const { type = 'stiffness' } = study;
  const quick = type === 'stiffness' && { refinePeaks: false };
  const path = writeProject(scratch(), labels, materials, {
    ...recipe,
    studies: [{ id: 'it', type, errorBudget: false, ...quick, ...study }],
  });
  const { results, studies } = await runProject(await pipelineAt(path, { threads }));
  const field = async (name) => {
    const quantity = studies[0].outcome.fields.quantities.find((candidate) => candidate.name === name);
    return (await new Engine().load(...fieldJob(quantity, wholeRegion(quantity.box.size)))).values;
  };
  const underStrain = async (meanStrain) => {
    const [{ steps, quantity }] = studies[0].outcome.fields.quantities;
    const request = {
      field: { ...steps[0], meanStrain },
      quantity,
      probabilities: [],
      hotSpots: 0,
    };
    return (await new Engine().run('field-summary', request)).materials;
  };
  return { ...results.studies.it, field, underStrain };
}

/** The largest difference of two matrices, over the largest entry of the expected one. */
export function mismatch(actual, expected) {
  const [found, wanted] = [actual.flat(), expected.flat()];
  return Math.max(...wanted.map((value, entry) => Math.abs(found[entry] - value))) / Math.max(...wanted.map(Math.abs));
}
