// The steps from the scan to its phases. Each step runs when first asked for, and only once.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { formatSize } from '../common/format';
import { sum } from '../common/geometry';
import { distinctValues } from '../common/histogram';
import type { StepRuntime } from '../engine/step-runtime';
import { erasedBy } from '../imaging/edits';
import { maskSpecimen, reshapeMask } from '../imaging/mask';
import type { Mask } from '../imaging/mask-record';
import type { GreyModel } from '../imaging/model/settings';
import { mostLabels } from '../imaging/model/survey';
import type { Shape } from '../imaging/operations/operation';
import { findPrecision } from '../imaging/precision';
import { prepareVolume } from '../imaging/prepare';
import { readScan, type Reading } from '../imaging/reading/reading';
import { answersAfter } from '../imaging/reading/repairs';
import { keepVoxelSet, limitClasses, voxelSetOf } from '../imaging/regions/voxel-sets';
import { segmentVolume, type Segmentation } from '../imaging/segment';
import { checkLabels } from '../imaging/segment-rules';
import { splitByDensity, splitVoxels } from '../imaging/solved-box';
import type { StoredMask } from '../imaging/specimen';
import type { StoredVolume } from '../imaging/stored-volume';
import { findThresholdRange } from '../imaging/threshold-range';
import type { Material } from '../materials/schema';
import type { Orientation } from '../orientations/settings';
import { importSource, openSource, type GreyVolume, type ImportedVolume } from '../scans/import';
import type { ScanSource } from '../scans/probe';
import type { ScanRequest } from '../scans/settings';
import { isPore } from '../studies/core/selection';
import type { SegmentedImage } from '../studies/core/study';
import { resolveFrom } from '../system/files';
import { openGenerated, type OpenedScan } from './generated-scan';
import type { Project } from './project-file';
import type { Recipe } from './recipe';
import { factsOfSource, scanRequest, type ScanFacts } from './scan-facts';

export interface PhaseShare {
  label: number;
  name: string;
  material?: Material;
  orientation?: Orientation;
  voxels: number;
  fraction: number;
}

export type Probe = (request: ScanRequest, runtime: StepRuntime) => Promise<ScanSource>;

type Blend = StoredVolume & { volumes: number[] };

export function once<Value>(make: () => Promise<Value>): () => Promise<Value> {
  let made: Promise<Value> | undefined;
  return () => (made ??= make());
}

export function nameOf(label: number, { phases }: Recipe): string {
  return phases.find((phase) => phase.label === label)?.name ?? `phase ${label}`;
}

/** The mean of two labels would be a third. */
function binningByMajority(recipe: Recipe): Recipe {
  const { scan, prepare, segment } = recipe;
  if (segment.method !== 'labels' || segment.path !== undefined) return recipe;
  return {
    ...recipe,
    scan: scan.bin ? { majority: true, ...scan } : scan,
    prepare: prepare.map((step) => (step.op === 'bin' ? { majority: true, ...step } : step)),
  };
}

export class ImagePipeline {
  readonly recipe: Recipe;

  constructor(
    readonly project: Pick<Project, 'path' | 'recipe'> & Partial<Project>,
    readonly runtime: StepRuntime,
    protected readonly probe: Probe = openSource,
  ) {
    this.recipe = binningByMajority(project.recipe);
  }

  private readonly opened = once(async (): Promise<OpenedScan> => {
    const { scan } = this.recipe;
    const generated = openGenerated(scan, dirname(this.project.path), this.runtime);
    if (generated) return generated;
    const request = scanRequest(dirname(this.project.path), scan) as ScanRequest;
    this.runtime.report({ task: 'Looking at the scan' });
    const source = await this.probe(request, this.runtime);
    return {
      facts: factsOfSource(scan, request.path, source, this.recipe.prepare),
      read: () => importSource(source, this.runtime),
    };
  });

  readonly scan = async (): Promise<ScanFacts> => (await this.opened()).facts;

  readonly imported = once(async (): Promise<ImportedVolume> => (await this.opened()).read());

  /**
   * The grey values as imported, and after each of the first `count` operations. `onStage` is told of those that are
   * ready.
   */
  async stages(onStage?: (ready: (GreyVolume & Shape)[]) => void, count = Infinity): Promise<(GreyVolume & Shape)[]> {
    const stages: (GreyVolume & Shape)[] = [{ ...(await this.imported()), spacing: (await this.scan()).spacing }];
    for (const settings of this.recipe.prepare.slice(0, count)) {
      stages.push(await prepareVolume(stages[stages.length - 1], settings, this.runtime));
      onStage?.([...stages]);
    }
    return stages;
  }

  readonly prepared = once(async (): Promise<GreyVolume & Shape> => (await this.stages())[this.recipe.prepare.length]);

  /** What Tomomech makes of the prepared scan, whatever the recipe does with it. */
  readonly reading = once(async (): Promise<Reading> => {
    const { chosen, prepare } = this.recipe;
    return readScan(await this.prepared(), answersAfter(chosen?.answers ?? {}, prepare), this.runtime);
  });

  /** A recipe does only what it says, so a model that it leaves to be measured is that of a scan that is not inverted. */
  readonly model = once(async (): Promise<GreyModel> => {
    if (this.recipe.model) return this.recipe.model;
    const { empty, model } = await this.reading();
    return empty === 'brightest'
      ? (await readScan(await this.prepared(), { empty: 'darkest' }, this.runtime)).model
      : model;
  });

  readonly mask = once(async (): Promise<Mask | undefined> => {
    const { specimen: shape, surface: settings, model, clean, regions } = this.recipe;
    if (shape === 'none' && clean.every(({ op }) => op !== 'erase' && op !== 'exclude')) return undefined;
    const grey = await this.prepared();
    const request = {
      shape,
      settings,
      modelled: model !== undefined,
      model: this.model,
      erased: erasedBy(clean, regions, grey),
    };
    return maskSpecimen(grey, request, this.runtime);
  });

  /** The prepared scan, or the labels that were made for it elsewhere. */
  private async labelSource(): Promise<GreyVolume & Shape> {
    const [grey, { segment }] = [await this.prepared(), this.recipe];
    if (segment.method !== 'labels' || segment.path === undefined) return grey;
    const source = await openSource({ path: resolveFrom(dirname(this.project.path), segment.path) }, this.runtime);
    if (String(source.size) === String(grey.size))
      return { ...(await importSource(source, this.runtime)), spacing: grey.spacing };
    throw new InputError(
      'label-size',
      `The labels in "${segment.path}" are ${formatSize(source.size)} voxels, but the prepared scan is ${formatSize(grey.size)}. Crop or bin the scan as they were.`,
    );
  }

  private async segmentWithin(
    mask: Mask | undefined,
    { segment }: Pick<Recipe, 'segment'> = this.recipe,
  ): Promise<Segmentation> {
    const source = await this.labelSource();
    if (segment.method === 'labels') await checkLabels(source, this.recipe.phases.length, this.runtime);
    return segmentVolume(source, { ...this.recipe, segment, model: this.model }, mask, this.runtime);
  }

  readonly segmented = once(async (): Promise<Segmentation> => this.segmentWithin(await this.mask()));

  private async blendOf(classes: Segmentation): Promise<Blend | undefined> {
    const grey = await this.prepared();
    // A design's grey values are its shares of solid, so they need no estimate.
    if (this.recipe.scan.design && classes.labels.length === 2) return splitByDensity(grey, classes, this.runtime);
    if (!this.recipe.partialVolume) return undefined;
    return classes.fine
      ? { ...classes.fine.blend, volumes: classes.fine.volumes }
      : splitVoxels(grey, classes, this.runtime);
  }

  /** The partial volumes that the solvers are given. */
  protected readonly split = once(async () => this.blendOf(await this.segmented()));

  /** One for each label of the segmentation, in its order. */
  readonly phases = once(async (): Promise<PhaseShare[]> => {
    const { labels, counts, fine } = await this.segmented();
    const volumes = fine?.volumes ?? (await this.split())?.volumes ?? counts;
    const total = sum(fine?.volumes ?? counts);
    return labels.map((label, position) => ({
      label,
      name: nameOf(label, this.recipe),
      material: this.recipe.phases.find((phase) => phase.label === label)?.material,
      orientation: this.recipe.phases.find((phase) => phase.label === label)?.orientation,
      voxels: counts[position],
      fraction: volumes[position] / total,
    }));
  });

  /** The classes and partial volumes of a masked specimen, with the solid that a mask's margin leaves out put back. */
  protected readonly withAllSolid = once(async (): Promise<{ classes: StoredVolume; blend?: StoredVolume }> => {
    const [mask, classes, { segment, model, clean, regions }] = [
      await this.mask(),
      await this.segmented(),
      this.recipe,
    ];
    const grey = await this.prepared();
    if (!mask || mask.surface !== undefined || model?.holder !== undefined)
      return { classes, blend: await this.split() };
    // The thresholds are those that were found inside the mask.
    const same = {
      segment:
        classes.thresholds && !classes.fine ? ({ method: 'threshold', values: classes.thresholds } as const) : segment,
    };
    const wanted = (await this.phases()).flatMap((phase, position) => (isPore(phase) ? [] : position));
    const erased = { kind: 'not', of: { kind: 'any', of: erasedBy(clean, regions, grey) } } as const;
    const wider = await reshapeMask(
      mask,
      (own) => ({
        kind: 'any',
        of: [...own, { kind: 'all', of: [{ kind: 'body', of: { kind: 'classes', wanted } }, erased] }],
      }),
      grey,
      await this.segmentWithin(undefined, same),
      this.runtime,
    );
    const whole = await this.segmentWithin(wider, same);
    return { classes: whole, blend: await this.blendOf(whole) };
  });

  async region(name: string): Promise<StoredMask & { voxels: number }> {
    const grey = await this.prepared();
    return keepVoxelSet(voxelSetOf(name, this.recipe.regions, grey), grey.size, await this.segmented(), this.runtime);
  }

  private async imageWithin(name: string): Promise<SegmentedImage> {
    const [image, outline] = [await this.image(), await this.region(name)];
    const { counts, ...classes } = await limitClasses(name, outline, await this.segmented(), image, this.runtime);
    const phases = image.phases.map((phase, position) => ({ ...phase, voxels: counts[position] }));
    return { ...image, classes, phases, region: { name, outline, whole: image } };
  }

  readonly image = once(async (): Promise<SegmentedImage> => {
    const [grey, segmentation, mask] = [await this.prepared(), await this.segmented(), await this.mask()];
    const [{ size, spacing }, phases, { lengthUnit }] = [grey, await this.phases(), await this.scan()];
    const absent = this.recipe.phases.filter(({ label }) => !phases.some((phase) => phase.label === label));
    const { path, key, fine } = segmentation;
    return {
      ...{ size, spacing, lengthUnit, grey, phases, absent, fine, classes: { path, key } },
      hasGreys: this.recipe.segment.method !== 'labels' && distinctValues(grey.statistics.histogram) > mostLabels,
      masked: mask !== undefined,
      innerBox: mask?.innerBox ?? { from: [0, 0, 0], size },
      skin: (mask?.surface ?? 0) / (mask?.voxels ?? 1),
      isPart: this.recipe.specimen === 'part',
      within: (name) => (name === undefined ? this.image() : this.imageWithin(name)),
      thresholdRange: async (withAir) =>
        this.recipe.scan.design
          ? undefined
          : findThresholdRange(grey, segmentation, this.recipe.segment, mask, this.runtime, withAir),
      precision: async () =>
        this.recipe.scan.design || this.recipe.segment.method === 'labels'
          ? undefined
          : findPrecision(grey, segmentation, this.runtime),
    };
  });
}
