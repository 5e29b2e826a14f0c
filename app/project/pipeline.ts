// The one way from a recipe to its results. Each step runs when first asked for, and only once.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { formatBytes, formatPercent, formatSize, listOf } from '../common/format';
import { product, type Box } from '../common/geometry';
import { suggest } from '../common/input-problems';
import type { Keep } from '../common/keep';
import type { Mask } from '../imaging/mask';
import { shapeAfter } from '../imaging/prepare';
import { countClasses, cutBox, type StoredVolume } from '../imaging/solved-box';
import { turned } from '../materials/properties';
import { fixedRotation } from '../orientations/sources';
import { splitByOrientation } from '../orientations/split';
import type { Workshop } from '../scans/import';
import { orientSpecimen } from '../studies/oriented-specimen';
import { studyOf } from '../studies/registry';
import type { Cost, Outcome, Outline, Specimen } from '../studies/study';
import { memoryBudget } from '../system/memory';
import { ImagePipeline, nameOf, once, type PhaseShare } from './image-pipeline';
import { recipeSchema, type Recipe, type RecipeInput, type StudySettings } from './recipe';

/** A label that the scan does not hold needs no material, unless the recipe names it. */
export function lackingMaterial(phases: PhaseShare[], recipe: Recipe): PhaseShare[] {
  return phases.filter(
    ({ material, voxels, label }) => !material && (voxels > 0 || recipe.phases.some((phase) => phase.label === label)),
  );
}

function earlierStudy(id: string, own: StudySettings, { studies }: Recipe): StudySettings {
  const ids = studies.map((study) => study.id);
  const position = ids.indexOf(id);
  if (position >= 0 && position < ids.indexOf(own.id)) return studies[position];
  const advice = position < 0 ? suggest(id, ids) : 'List it first.';
  throw new InputError('no-such-study', `The study "${own.id}" names "${id}", which is no study before it. ${advice}`);
}

function boxWarnings(mask: Mask | undefined): string[] {
  if (!mask || product(mask.innerBox.size) === mask.voxels) return [];
  const { size } = mask.innerBox;
  return [
    `This is the result for the largest box inside the specimen: ${formatSize(size)} voxels, ${formatPercent(product(size) / mask.voxels, 2)} of it.`,
  ];
}

/** A grid that was chosen for a cluster shows its stored solves anywhere, but starts none where it does not fit. */
function withinMemory(solve: Keep, { bytes }: Cost, { engine }: Workshop): Keep {
  const budget = engine.nodes * memoryBudget();
  if (bytes <= budget) return solve;
  const refusal = new InputError(
    'out-of-memory',
    `This grid is planned for a cluster: it needs ${formatBytes(bytes)} of memory, but there are ${formatBytes(budget)} here. ` +
      'Solve it there, and copy the whole folder back; or leave out grid.memory.',
  );
  return (step, inputs) => solve(step, inputs, () => Promise.reject(refusal));
}

export class Pipeline extends ImagePipeline {
  /** Of the box that the studies solve. Without a mask, this reads no voxel. */
  readonly outline = once(async (): Promise<Outline> => {
    const scan = await this.scan();
    const { size, spacing } = shapeAfter(this.recipe.prepare, scan);
    const box: Box = (await this.mask())?.innerBox ?? { from: [0, 0, 0], size };
    const phases = this.recipe.phases.flatMap(({ label, material, orientation }) =>
      material
        ? [
            {
              label,
              orientation,
              material: turned(material, fixedRotation(orientation)),
              name: nameOf(label, this.recipe),
            },
          ]
        : [],
    );
    return { ...box, spacing, lengthUnit: scan.lengthUnit, phases, grid: this.recipe.grid };
  });

  /** The part of a volume that the studies solve. */
  async solvedPart({ path, key }: StoredVolume): Promise<StoredVolume> {
    const mask = await this.mask();
    return mask ? cutBox({ path, key }, mask.innerBox, this.workshop) : { path, key };
  }

  readonly oriented = once(async () =>
    splitByOrientation(
      await this.phases(),
      { ...(await this.image()), folder: dirname(this.project.path) },
      this.workshop,
    ),
  );

  readonly specimen = once(async (): Promise<Specimen> => {
    const phases = await this.phases();
    const bare = lackingMaterial(phases, this.recipe).map(({ label }) => String(label));
    if (bare.length > 0) {
      throw new InputError(
        'no-material',
        `The scan holds ${bare.length > 1 ? 'the labels' : 'label'} ${listOf(bare, 8)}, with no material. ` +
          `Give each label one under "phases", as in { label: ${bare[0]}, material: Ti-6Al-4V }, or "material: void" for a pore.`,
      );
    }
    const [classes, split] = [await this.solvedPart(await this.segmented()), await this.split()];
    const counts = (await this.mask())
      ? await countClasses(classes, phases.length, this.workshop)
      : phases.map(({ voxels }) => voxels);
    const plain: Specimen = {
      ...(await this.outline()),
      classes,
      warnings: boxWarnings(await this.mask()),
      blend: split && (await this.solvedPart(split)),
      phases: phases.map((phase, position) => ({
        ...phase,
        voxels: counts[position],
        material: turned(phase.material ?? 'void', fixedRotation(phase.orientation)),
      })),
    };
    const oriented = await this.oriented();
    return oriented ? orientSpecimen(plain, oriented, await this.solvedPart(oriented.classes), this.workshop) : plain;
  });

  /** Another recipe for the same project, on the same cache. */
  with(input: RecipeInput): Pipeline {
    return new Pipeline({ path: this.project.path, recipe: recipeSchema.parse(input) }, this.workshop, this.probe);
  }

  async plan(settings: StudySettings): Promise<Cost | undefined> {
    return studyOf(settings.type).plan(settings, await this.outline());
  }

  async study(settings: StudySettings, solve: Keep = this.workshop.keep): Promise<Outcome<object>> {
    const cost = await this.plan(settings);
    if (cost) await this.specimen();
    return studyOf(settings.type).run(settings, {
      ...this.workshop,
      image: await this.image(),
      specimen: this.specimen,
      withAllSolid: this.withAllSolid,
      oriented: this.oriented,
      earlier: (id) => this.study(earlierStudy(id, settings, this.recipe), solve),
      folder: dirname(this.project.path),
      solve: cost && this.recipe.grid.memory ? withinMemory(solve, cost, this.workshop) : solve,
    });
  }
}
