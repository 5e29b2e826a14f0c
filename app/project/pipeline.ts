// The one way from a recipe to its results. Each step runs when first asked for, and only once.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { formatPercent, formatSize, listOf } from '../common/format';
import { product, sum, type Box } from '../common/geometry';
import type { Keep } from '../common/keep';
import { maskSpecimen, type Mask } from '../imaging/mask';
import type { Shape } from '../imaging/operations/operation';
import { prepareVolume, shapeAfter } from '../imaging/prepare';
import { segmentVolume, type Segmentation } from '../imaging/segment';
import { countClasses, cutBox, splitVoxels, type StoredVolume } from '../imaging/solved-box';
import type { Material } from '../materials/schema';
import { importSource, openSource, type GreyVolume, type ImportedVolume, type Workshop } from '../scans/import';
import type { ScanSource } from '../scans/probe';
import type { ScanRequest } from '../scans/settings';
import { simulateScan } from '../scans/simulated/simulate';
import { studyOf } from '../studies/registry';
import type { Cost, Outcome, Outline, Specimen } from '../studies/study';
import type { Project } from './project-file';
import { recipeSchema, type Recipe, type RecipeInput, type StudySettings } from './recipe';
import { factsOfSimulation, factsOfSource, resolveFrom, scanRequest, type ScanFacts } from './scan-facts';

export interface PhaseShare {
  label: number;
  name: string;
  material?: Material;
  voxels: number;
  fraction: number;
}

export type Probe = (request: ScanRequest, workshop: Workshop) => Promise<ScanSource>;

function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

function nameOf(label: number, { phases }: Recipe): string {
  return phases.find((phase) => phase.label === label)?.name ?? `phase ${label}`;
}

export class Pipeline {
  readonly recipe: Recipe;

  constructor(
    readonly project: Pick<Project, 'path' | 'recipe'>,
    readonly workshop: Workshop,
    private readonly probe: Probe = openSource,
  ) {
    this.recipe = project.recipe;
  }

  private readonly opened = once(async (): Promise<{ facts: ScanFacts; read: () => Promise<ImportedVolume> }> => {
    const { scan } = this.recipe;
    const { simulate } = scan;
    if (simulate)
      return { facts: factsOfSimulation(scan, simulate), read: () => simulateScan(simulate, this.workshop) };
    const request = scanRequest(dirname(this.project.path), scan) as ScanRequest;
    this.workshop.report({ task: 'Looking at the scan' });
    const source = await this.probe(request, this.workshop);
    return { facts: factsOfSource(scan, request.path, source), read: () => importSource(source, this.workshop) };
  });

  readonly scan = async (): Promise<ScanFacts> => (await this.opened()).facts;

  readonly imported = once(async (): Promise<ImportedVolume> => (await this.opened()).read());

  /** The grey values as imported, and after each operation. `onStage` is told of those that are ready. */
  async stages(onStage?: (ready: (GreyVolume & Shape)[]) => void): Promise<(GreyVolume & Shape)[]> {
    const stages: (GreyVolume & Shape)[] = [{ ...(await this.imported()), spacing: (await this.scan()).spacing }];
    for (const settings of this.recipe.prepare) {
      stages.push(await prepareVolume(stages[stages.length - 1], settings, this.workshop));
      onStage?.([...stages]);
    }
    return stages;
  }

  readonly prepared = once(async (): Promise<GreyVolume & Shape> => (await this.stages())[this.recipe.prepare.length]);

  readonly mask = once(async (): Promise<Mask | undefined> => {
    const { specimen } = this.recipe;
    return specimen === 'none' ? undefined : maskSpecimen(await this.prepared(), specimen, this.workshop);
  });

  /** The prepared scan, or the labels that were made for it elsewhere. */
  private async labelSource(): Promise<GreyVolume> {
    const [grey, { segment }] = [await this.prepared(), this.recipe];
    if (segment.method !== 'labels' || segment.path === undefined) return grey;
    const source = await openSource({ path: resolveFrom(dirname(this.project.path), segment.path) }, this.workshop);
    if (String(source.size) === String(grey.size)) return importSource(source, this.workshop);
    throw new InputError(
      'label-size',
      `The labels in "${segment.path}" are ${formatSize(source.size)} voxels, but the prepared scan is ${formatSize(grey.size)}. Crop or bin the scan as they were.`,
    );
  }

  readonly segmented = once(async (): Promise<Segmentation> =>
    segmentVolume(await this.labelSource(), this.recipe, await this.mask(), this.workshop),
  );

  private readonly split = once(async () =>
    this.recipe.partialVolume ? splitVoxels(await this.prepared(), await this.segmented(), this.workshop) : undefined,
  );

  /** One for each label of the segmentation, in its order. */
  readonly phases = once(async (): Promise<PhaseShare[]> => {
    const { labels, counts } = await this.segmented();
    const [total, volumes] = [sum(counts), (await this.split())?.volumes ?? counts];
    return labels.map((label, position) => ({
      label,
      name: nameOf(label, this.recipe),
      material: this.recipe.phases.find((phase) => phase.label === label)?.material,
      voxels: counts[position],
      fraction: volumes[position] / total,
    }));
  });

  /** Of the box that the studies solve. Without a mask, this reads no voxel. */
  readonly outline = once(async (): Promise<Outline> => {
    const scan = await this.scan();
    const { size, spacing } = shapeAfter(this.recipe.prepare, scan);
    const box: Box = (await this.mask())?.innerBox ?? { from: [0, 0, 0], size };
    const phases = this.recipe.phases.flatMap(({ label, material }) =>
      material ? [{ label, material, name: nameOf(label, this.recipe) }] : [],
    );
    return { ...box, spacing, lengthUnit: scan.lengthUnit, phases, grid: this.recipe.grid };
  });

  /** The part of a volume that the studies solve. */
  async solvedPart({ path, key }: StoredVolume): Promise<StoredVolume> {
    const mask = await this.mask();
    return mask ? cutBox({ path, key }, mask.innerBox, this.workshop) : { path, key };
  }

  readonly specimen = once(async (): Promise<Specimen> => {
    const phases = await this.phases();
    const isNamed = (wanted: number): boolean => this.recipe.phases.some(({ label }) => label === wanted);
    const bare = phases
      .filter(({ material, voxels, label }) => !material && (voxels > 0 || isNamed(label)))
      .map(({ label }) => String(label));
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
    return {
      ...(await this.outline()),
      classes,
      blend: split && (await this.solvedPart(split)),
      phases: phases.map((phase, position) => ({
        ...phase,
        voxels: counts[position],
        material: phase.material ?? 'void',
      })),
    };
  });

  /** Another recipe for the same project, on the same cache. */
  with(input: RecipeInput): Pipeline {
    return new Pipeline({ path: this.project.path, recipe: recipeSchema.parse(input) }, this.workshop, this.probe);
  }

  async plan(settings: StudySettings): Promise<Cost> {
    return studyOf(settings.type).plan(settings, await this.outline());
  }

  async study(settings: StudySettings, solve: Keep = this.workshop.keep): Promise<Outcome<object>> {
    await this.plan(settings);
    const outcome = await studyOf(settings.type).run(settings, {
      ...this.workshop,
      specimen: await this.specimen(),
      solve,
    });
    const mask = await this.mask();
    if (!mask || product(mask.innerBox.size) === mask.voxels) return outcome;
    const { size } = mask.innerBox;
    const note = `This is the result for the largest box inside the specimen: ${formatSize(size)} voxels, ${formatPercent(product(size) / mask.voxels, 2)} of it.`;
    return { ...outcome, warnings: [...outcome.warnings, note] };
  }
}
