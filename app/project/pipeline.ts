// The one way from a recipe to its results. It runs the studies, on the scan's steps that it inherits.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { formatBytes } from '../common/format';
import { suggest } from '../common/input-problems';
import type { Keep } from '../common/keep';
import type { StepRuntime } from '../engine/step-runtime';
import type { Cost, OtherProject, Outcome } from '../studies/core/study';
import { studyOf } from '../studies/registry';
import { memoryBudget } from '../system/memory';
import { recipeSchema, type Recipe, type RecipeInput, type StudySettings } from './recipe';
import { SpecimenPipeline } from './specimen-pipeline';
import { resolveFrom } from '../system/files';
import { loadProject } from './project-file';

function namedStudy(id: string, own: StudySettings, { studies }: Recipe, mayFollow = false): StudySettings {
  const ids = studies.map((study) => study.id);
  const position = ids.indexOf(id);
  if (position >= 0 && (mayFollow ? id !== own.id : position < ids.indexOf(own.id))) return studies[position];
  const advice = position < 0 ? suggest(id, ids) : id === own.id ? 'Name another.' : 'List it first.';
  throw new InputError(
    'no-such-study',
    `The study "${own.id}" names "${id}", which is no ${mayFollow ? 'other study' : 'study before it'}. ${advice}`,
  );
}

/** A grid that was chosen for a cluster shows its stored solves anywhere, but starts none where it does not fit. */
function withinMemory(solve: Keep, { bytes }: Cost, { engine }: StepRuntime): Keep {
  const budget = engine.nodes * memoryBudget();
  if (bytes <= budget) return solve;
  const refusal = new InputError(
    'out-of-memory',
    `This grid is planned for a cluster: it needs ${formatBytes(bytes)} of memory, but there are ${formatBytes(budget)} here. ` +
      'Solve it there, and copy the whole folder back; or leave out grid.memory.',
  );
  return (step, inputs) => solve(step, inputs, () => Promise.reject(refusal));
}

/** A point's history comes from a part, whose material comes from a microstructure. Anything deeper runs in a circle. */
const mostNestedProjects = 3;

export class Pipeline extends SpecimenPipeline {
  private depth = 0;

  private async openOther(path: string, solve: Keep): Promise<OtherProject> {
    if (this.depth === mostNestedProjects)
      throw new InputError(
        'project-circle',
        `The projects name each other in a circle, at ${path}. Take one of the links out.`,
      );
    const other = new Pipeline(
      await loadProject(resolveFrom(dirname(this.project.path), path)),
      this.runtime,
      this.probe,
    );
    other.depth = this.depth + 1;
    const { studies } = other.recipe;
    return {
      studies,
      study: (id) => {
        const named = studies.find((study) => study.id === id);
        if (named) return other.study(named, solve);
        const advice = suggest(
          id,
          studies.map((study) => study.id),
        );
        throw new InputError('no-such-study', `The project ${path} has no study "${id}". ${advice}`);
      },
      context: async () => ({ image: await other.image(), specimen: other.specimen }),
    };
  }

  /** Another recipe for the same project, on the same cache. */
  with(input: RecipeInput): Pipeline {
    return new Pipeline({ path: this.project.path, recipe: recipeSchema.parse(input) }, this.runtime, this.probe);
  }

  async plan(settings: StudySettings): Promise<Cost | undefined> {
    return studyOf(settings.type).plan(settings, await this.spec());
  }

  async study(settings: StudySettings, solve: Keep = this.runtime.keep, isNamed = false): Promise<Outcome<object>> {
    const cost = await this.plan(settings);
    if (cost) await this.specimen();
    return studyOf(settings.type).run(settings, {
      ...this.runtime,
      image: await this.image(),
      specimen: this.specimen,
      withAllSolid: this.withAllSolid,
      oriented: this.oriented,
      earlier: (id) => this.study(namedStudy(id, settings, this.recipe), solve, true),
      other: (id) => this.study(namedStudy(id, settings, this.recipe, !isNamed), solve, true),
      project: (path) => this.openOther(path, solve),
      folder: dirname(this.project.path),
      solve: cost && this.recipe.grid.memory ? withinMemory(solve, cost, this.runtime) : solve,
    });
  }
}
