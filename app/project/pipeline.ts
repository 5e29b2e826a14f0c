// The one way from a recipe to its results. Each step runs when first asked for, and only once.
import { dirname } from 'node:path';
import { InputError } from '../common/errors';
import { listOf } from '../common/format';
import { sum } from '../common/geometry';
import type { Keep } from '../common/keep';
import type { Shape } from '../imaging/operation';
import { prepareVolume, shapeAfter } from '../imaging/prepare';
import { segmentVolume, type Segmentation } from '../imaging/segment';
import type { Material } from '../materials/schema';
import { importSource, openSource, type GreyVolume, type ImportedVolume, type Workshop } from '../scans/import';
import type { ScanSource } from '../scans/probe';
import type { ScanRequest } from '../scans/settings';
import { simulateScan } from '../scans/simulated/simulate';
import { studyOf } from '../studies/registry';
import type { Cost, Outcome, Outline, Specimen } from '../studies/study';
import type { Project } from './project-file';
import type { Recipe, StudySettings } from './recipe';
import { factsOfSimulation, factsOfSource, scanRequest, type ScanFacts } from './scan-facts';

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

  /** The grey values as imported, and after each operation. */
  readonly stages = once(async (): Promise<(GreyVolume & Shape)[]> => {
    const scan = await this.scan();
    const stages: (GreyVolume & Shape)[] = [{ ...(await this.imported()), spacing: scan.spacing }];
    for (const settings of this.recipe.prepare)
      stages.push(await prepareVolume(stages[stages.length - 1], settings, this.workshop));
    return stages;
  });

  readonly prepared = async (): Promise<GreyVolume & Shape> => (await this.stages())[this.recipe.prepare.length];

  readonly segmented = once(async (): Promise<Segmentation> =>
    segmentVolume(await this.prepared(), this.recipe.segment, this.workshop),
  );

  /** One for each label of the segmentation, in its order. */
  readonly phases = once(async (): Promise<PhaseShare[]> => {
    const { labels, counts } = await this.segmented();
    const total = sum(counts);
    return labels.map((label, position) => ({
      label,
      name: nameOf(label, this.recipe),
      material: this.recipe.phases.find((phase) => phase.label === label)?.material,
      voxels: counts[position],
      fraction: counts[position] / total,
    }));
  });

  /** Reads no voxel. */
  readonly outline = once(async (): Promise<Outline> => {
    const scan = await this.scan();
    const { size, spacing } = shapeAfter(this.recipe.prepare, scan);
    const phases = this.recipe.phases.flatMap(({ label, material }) =>
      material ? [{ label, material, name: nameOf(label, this.recipe) }] : [],
    );
    return { size, spacing, lengthUnit: scan.lengthUnit, phases, grid: this.recipe.grid };
  });

  readonly specimen = once(async (): Promise<Specimen> => {
    const phases = await this.phases();
    const bare = phases.filter(({ material, voxels }) => !material && voxels > 0).map(({ label }) => String(label));
    if (bare.length > 0) {
      throw new InputError(
        'no-material',
        `The scan holds ${bare.length > 1 ? 'the labels' : 'label'} ${listOf(bare, 8)}, with no material. ` +
          `Give each label one under "phases", as in { label: ${bare[0]}, material: Ti-6Al-4V }, or "material: void" for a pore.`,
      );
    }
    const { path, key } = await this.segmented();
    return {
      ...(await this.outline()),
      classes: { path, key },
      phases: phases.map((phase) => ({ ...phase, material: phase.material ?? 'void' })),
    };
  });

  async plan(settings: StudySettings): Promise<Cost> {
    return studyOf(settings.type).plan(settings, await this.outline());
  }

  async study(settings: StudySettings, solve: Keep = this.workshop.keep): Promise<Outcome<object>> {
    await this.plan(settings);
    return studyOf(settings.type).run(settings, { ...this.workshop, specimen: await this.specimen(), solve });
  }
}
