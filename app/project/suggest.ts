// The choices that `analyze` and the window make for a scan. They are written out, so that the recipe stays exact.
import type { Answers } from '../common/doubts';
import type { Triple } from '../common/geometry';
import { otsuThresholds } from '../common/histogram';
import { labelsOf, mostLabels } from '../imaging/model/survey';
import type { Reading } from '../imaging/reading/reading';
import { needsOneThreshold, nextRepair } from '../imaging/reading/repairs';
import type { SegmentInput } from '../imaging/segment-settings';
import { stiffnessOf } from '../materials/properties';
import type { MaterialInput } from '../materials/property-inputs';
import { mirrorsOddly } from '../scans/frame';
import { chooseBoxel } from '../studies/core/grid';
import { inspectFaces } from '../studies/shared/linear/faces';
import { hourglassAgainstLocking } from '../studies/shared/linear/locking';
import { solveBytes } from '../studies/shared/linear/plan';
import { hashOf } from './cache-entry';
import type { Pipeline } from './pipeline';
import type { PhaseInput, Recipe, RecipeInput, StudySettings } from './recipe';

export const firstStudies = ['pores', 'stiffness', 'particles', 'fibres', 'permeability'] as const;
export type FirstStudy = (typeof firstStudies)[number];
export const usualStudies: FirstStudy[] = ['pores', 'stiffness'];

export interface Wishes {
  /** By default the stiffness. */
  studies?: FirstStudy[];
  /** Of the solids, from dark to bright. The last is that of any further ones too. */
  materials?: MaterialInput[];
  thresholds?: number[];
  answers?: Answers;
  /** Those that were chosen before, and are not to be chosen again. */
  repairs?: Operations;
  /** The project has worked with this scan before, so its voxels keep their order. */
  keepsOrder?: boolean;
}

/** `pore` says whether the first label is empty. */
interface Labelled {
  segment: SegmentInput;
  labels: number[];
  pore: boolean;
}

type Operations = NonNullable<RecipeInput['prepare']>;

/** Short, since it only has to tell a change. The letter keeps YAML from reading it as a number. */
export function fingerprintOf(value: unknown): string {
  return `h${hashOf(value).slice(0, 10)}`;
}

export function fingerprintOfChoices({ model, specimen, segment }: Recipe): string {
  return fingerprintOf([model, specimen, segment]);
}

function counted(segment: SegmentInput, length: number): Labelled {
  return { segment, labels: Array.from({ length }, (_, label) => label), pore: true };
}

/** Each repair changes the voxels that the next is found on. Filters move the grey values, which a given threshold rules out. */
async function repair(
  given: RecipeInput,
  first: Pipeline,
  answers: Answers,
  { thresholds, repairs = [], keepsOrder }: Wishes,
): Promise<Operations> {
  const { mirrored } = await first.scan();
  const added: Operations =
    mirrored && !keepsOrder && !mirrorsOddly(given.prepare) ? [{ op: 'flip', axis: mirrored }] : [];
  for (;;) {
    const pipeline = first.with({ ...given, prepare: [...(given.prepare ?? []), ...added] });
    const next = await nextRepair(
      await pipeline.prepared(),
      pipeline.recipe.prepare,
      [...repairs, ...added].map(({ op }) => op).filter((op) => op !== 'flip'),
      answers,
      first.runtime,
    );
    if (!next || (thresholds && next.op === 'invert')) return added;
    added.push(next);
  }
}

async function chooseSegmentation(
  reading: Reading,
  pipeline: Pipeline,
  { thresholds, answers = {} }: Wishes,
): Promise<Labelled> {
  if (thresholds) return counted({ method: 'threshold', values: thresholds }, thresholds.length + 1);
  const { labels, model, empty } = reading;
  if (labels) {
    // Among many labels, the least is a grain like the others unless it is zero.
    const pore = empty !== 'none' && (labels.length <= mostLabels || labels[0] === 0 || answers.empty !== undefined);
    if (labels.length <= mostLabels) return { segment: { method: 'labels' }, labels, pore };
    return counted({ method: 'threshold', values: [pore ? labels[0] : labels[0] - 1] }, 2);
  }
  if (!(answers.method ? answers.method === 'threshold' : needsOneThreshold(reading)))
    return counted({ method: 'contrast' }, model.materials.length + 1);
  const { histogram } = (await pipeline.prepared()).statistics;
  const values = otsuThresholds(histogram, Math.max(2, model.materials.length + Number(model.air !== undefined)));
  return { ...counted({ method: 'threshold', values }, values.length + 1), pore: empty !== 'none' };
}

function namePhases({ labels, pore }: Labelled, materials: MaterialInput[] = []): PhaseInput[] {
  const solids = labels.slice(Number(pore));
  return [
    ...(pore ? [{ label: labels[0], name: 'pore', material: 'void' }] : []),
    ...solids.map((label, position) => ({
      label,
      name: solids.length > 1 ? `solid ${label}` : 'solid',
      material: materials.at(solids.length > 1 ? position : -1) ?? materials.at(-1),
    })),
  ];
}

/** Says in the recipe that a label map is binned by the majority. */
async function keepLabels(given: RecipeInput, first: Pipeline): Promise<RecipeInput> {
  let { scan } = given;
  if ((scan.bin ?? 1) > 1 && scan.majority === undefined) {
    const { crop, bin = 1 } = first.recipe.scan;
    const size = (await first.scan()).size.map((side) => side * bin) as Triple;
    const [x, y, z] = crop?.from ?? [0, 0, 0];
    const slab = { from: [x, y, z + (size[2] >> 1) - 1] as Triple, size: [size[0], size[1], 2] as Triple };
    const slices = await first.with({ scan: { ...scan, bin: undefined, crop: slab } }).imported();
    if (((await labelsOf(slices, first.runtime))?.length ?? 0) > 1) scan = { ...scan, majority: true };
  }
  if (
    !given.prepare?.some(({ op }) => op === 'bin') ||
    !(await labelsOf(await first.with({ scan }).imported(), first.runtime))
  )
    return { ...given, scan };
  return {
    ...given,
    scan,
    prepare: given.prepare.map((step) => (step.op === 'bin' ? { majority: true, ...step } : step)),
  };
}

async function chooseForScan(start: RecipeInput, first: Pipeline, wishes: Wishes): Promise<RecipeInput> {
  const given = await keepLabels(start, first);
  const answers = { specimen: given.specimen, ...wishes.answers };
  const added = await repair(given, first, answers, wishes);
  const repairs = [...(wishes.repairs ?? []), ...added];
  const prepare = [...(given.prepare ?? []), ...added];
  const record = { scan: '', prepared: '', choices: '', prepare: repairs.length > 0 ? repairs : undefined, answers };
  const prepared: RecipeInput = { ...given, prepare: prepare.length > 0 ? prepare : undefined, chosen: record };
  const reading = await first.with(prepared).reading();
  const specimen = answers.specimen ?? reading.specimen;
  const { crackWidth, leftOut } = reading.surface;
  const surface = {
    crackWidth: given.surface?.crackWidth ?? (crackWidth > 2 ? crackWidth : undefined),
    designed: given.surface?.designed,
    leftOut: given.surface?.leftOut ?? (leftOut.length > 0 ? leftOut : undefined),
  };
  const input: RecipeInput = {
    ...prepared,
    model: reading.labels && specimen === 'none' ? undefined : reading.model,
    specimen,
    surface: Object.values(surface).some(Boolean) ? surface : undefined,
  };
  const labelled = await chooseSegmentation(reading, first.with(input), wishes);
  const chosen = { ...input, segment: labelled.segment, phases: namePhases(labelled, wishes.materials) };
  const pipeline = first.with(chosen);
  return {
    ...chosen,
    chosen: {
      ...record,
      answers: Object.values(answers).some(Boolean) ? answers : undefined,
      scan: fingerprintOf((await pipeline.imported()).key),
      prepared: fingerprintOf((await pipeline.prepared()).key),
      choices: fingerprintOfChoices(pipeline.recipe),
    },
  };
}

/** A design's grey values are shares of solid, so there is nothing to read. */
function chooseForDesign(given: RecipeInput, { materials }: Wishes): RecipeInput {
  const halfFull = counted({ method: 'threshold', values: [127] }, 2);
  return {
    ...given,
    specimen: given.specimen ?? 'none',
    segment: halfFull.segment,
    phases: namePhases(halfFull, materials),
  };
}

export async function suggestRecipe(given: RecipeInput, first: Pipeline, wishes: Wishes = {}): Promise<RecipeInput> {
  const { chosen, ...input } = given.scan.design
    ? chooseForDesign(given, wishes)
    : await chooseForScan(given, first, wishes);
  const pipeline = first.with(input);
  const [{ size, grid }, { raw }] = [await pipeline.spec(), await pipeline.scan()];
  const boxel = chooseBoxel(size, grid, (cells) => solveBytes(cells, 3, 'single', false));
  const stiffnesses = pipeline.recipe.phases.map(({ material }) => material && stiffnessOf(material));
  const hourglass = hourglassAgainstLocking(
    stiffnesses.filter((stiffness) => stiffness !== undefined && stiffness !== null),
  );
  const study = async (type: FirstStudy): Promise<StudySettings> => {
    if (type === 'permeability' && (await pipeline.mask())) return { id: type, type, boundary: 'specimen' };
    if (type !== 'stiffness') return { id: type, type };
    const faces = await inspectFaces({ classes: await pipeline.solvedPart(await pipeline.segmented()) }, first.runtime);
    return { id: type, type, boundary: faces.recommended, scheme: 'hex8', hourglass };
  };
  return {
    ...input,
    scan: { ...input.scan, raw: input.scan.raw ?? raw },
    grid: { ...input.grid, boxel },
    studies: input.studies ?? (await Promise.all((wishes.studies ?? ['stiffness']).map(study))),
    chosen,
  };
}
