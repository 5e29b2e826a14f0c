// The one way from a recipe to its results. Each step runs when first asked for, and only once.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { formatBytes, formatPercent, formatSize, listOf } from '../common/format';
import { product, sum, type Box } from '../common/geometry';
import { suggest } from '../common/input-problems';
import type { Keep } from '../common/keep';
import { maskSpecimen, type Mask } from '../imaging/mask';
import type { Shape } from '../imaging/operations/operation';
import { prepareVolume, shapeAfter } from '../imaging/prepare';
import { segmentVolume, type Segmentation } from '../imaging/segment';
import { countClasses, cutBox, splitByDensity, splitVoxels, type StoredVolume } from '../imaging/solved-box';
import { turned } from '../materials/properties';
import type { Material } from '../materials/schema';
import type { Orientation } from '../orientations/settings';
import { fixedRotation } from '../orientations/sources';
import { splitByOrientation } from '../orientations/split';
import { importSource, openSource, type GreyVolume, type ImportedVolume, type Workshop } from '../scans/import';
import type { ScanSource } from '../scans/probe';
import type { ScanRequest } from '../scans/settings';
import { orientSpecimen } from '../studies/oriented-specimen';
import { studyOf } from '../studies/registry';
import type { Cost, Outcome, Outline, SegmentedImage, Specimen } from '../studies/study';
import { resolveFrom } from '../system/files';
import { memoryBudget } from '../system/memory';
import { openGenerated, type OpenedScan } from './generated-scan';
import type { Project } from './project-file';
import { recipeSchema, type Recipe, type RecipeInput, type StudySettings } from './recipe';
import { factsOfSource, scanRequest, type ScanFacts } from './scan-facts';
import { findThresholdRange } from '../imaging/threshold-range';

export interface PhaseShare {
  label: number;
  name: string;
  material?: Material;
  orientation?: Orientation;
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

export class Pipeline {
  readonly recipe: Recipe;

  constructor(
    readonly project: Pick<Project, 'path' | 'recipe'>,
    readonly workshop: Workshop,
    private readonly probe: Probe = openSource,
  ) {
    this.recipe = project.recipe;
  }

  private readonly opened = once(async (): Promise<OpenedScan> => {
    const { scan } = this.recipe;
    const generated = openGenerated(scan, dirname(this.project.path), this.workshop);
    if (generated) return generated;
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

  private readonly split = once(async () => {
    const [grey, classes] = [await this.prepared(), await this.segmented()];
    // A design's grey values are its shares of solid, so they need no estimate.
    if (this.recipe.scan.design && classes.labels.length === 2) return splitByDensity(grey, classes, this.workshop);
    return this.recipe.partialVolume ? splitVoxels(grey, classes, this.workshop) : undefined;
  });

  /** One for each label of the segmentation, in its order. */
  readonly phases = once(async (): Promise<PhaseShare[]> => {
    const { labels, counts } = await this.segmented();
    const [total, volumes] = [sum(counts), (await this.split())?.volumes ?? counts];
    return labels.map((label, position) => ({
      label,
      name: nameOf(label, this.recipe),
      material: this.recipe.phases.find((phase) => phase.label === label)?.material,
      orientation: this.recipe.phases.find((phase) => phase.label === label)?.orientation,
      voxels: counts[position],
      fraction: volumes[position] / total,
    }));
  });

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

  readonly image = once(async (): Promise<SegmentedImage> => {
    const [grey, { path, key }, { lengthUnit }] = [await this.prepared(), await this.segmented(), await this.scan()];
    const [{ size, spacing }, phases] = [grey, await this.phases()];
    const absent = this.recipe.phases.filter(({ label }) => !phases.some((phase) => phase.label === label));
    return {
      size,
      spacing,
      lengthUnit,
      grey,
      classes: { path, key },
      phases,
      absent,
      masked: (await this.mask()) !== undefined,
      thresholdRange: async () =>
        this.recipe.scan.design
          ? undefined
          : findThresholdRange(grey, await this.segmented(), this.recipe.segment, await this.mask(), this.workshop),
    };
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
      blend: this.split,
      oriented: this.oriented,
      earlier: (id) => this.study(earlierStudy(id, settings, this.recipe), solve),
      folder: dirname(this.project.path),
      solve: cost && this.recipe.grid.memory ? withinMemory(solve, cost, this.workshop) : solve,
    });
  }
}
