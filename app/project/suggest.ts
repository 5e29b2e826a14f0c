// The choices that `analyze` and the window make for a scan. They are written out, so that the recipe stays exact.
import type { Answers } from '../common/doubts';
import { otsuThresholds } from '../common/histogram';
import { mostLabels } from '../imaging/model/survey';
import type { Reading } from '../imaging/reading/reading';
import { needsOneThreshold, nextRepair } from '../imaging/reading/repairs';
import type { SegmentInput } from '../imaging/segment-settings';
import type { MaterialInput } from '../materials/schema';
import { chooseBoxel } from '../studies/grid';
import { inspectFaces } from '../studies/linear/faces';
import { solveBytes } from '../studies/linear/plan';
import { hashOf } from './cache-entry';
import type { Pipeline } from './pipeline';
import type { PhaseInput, Recipe, RecipeInput } from './recipe';

export interface Wishes {
  /** Of the solids, from dark to bright. The last is that of any further ones too. */
  materials?: MaterialInput[];
  thresholds?: number[];
  answers?: Answers;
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
async function repair(given: RecipeInput, first: Pipeline, answers: Answers, keepGreys: boolean): Promise<Operations> {
  const added: Operations = [];
  for (;;) {
    const pipeline = first.with({ ...given, prepare: [...(given.prepare ?? []), ...added] });
    const next = await nextRepair(await pipeline.prepared(), pipeline.recipe.prepare, added.length, answers, first.workshop);
    if (!next || (keepGreys && next.op === 'invert')) return added;
    added.push(next);
  }
}

async function chooseSegmentation(reading: Reading, pipeline: Pipeline, { thresholds, answers = {} }: Wishes): Promise<Labelled> {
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
  const { histogram } = ((await pipeline.mask()) ?? (await pipeline.prepared())).statistics;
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

async function chooseForScan(given: RecipeInput, first: Pipeline, wishes: Wishes): Promise<RecipeInput> {
  const answers = { specimen: given.specimen, ...wishes.answers };
  const added = await repair(given, first, answers, wishes.thresholds !== undefined);
  const prepare = [...(given.prepare ?? []), ...added];
  const record = { scan: '', prepared: '', choices: '', prepare: added.length > 0 ? added : undefined, answers };
  const prepared: RecipeInput = { ...given, prepare: prepare.length > 0 ? prepare : undefined, chosen: record };
  const reading = await first.with(prepared).reading();
  const specimen = answers.specimen ?? reading.specimen;
  const { crackWidth, leftOut } = reading.surface;
  const surface = { ...(crackWidth > 2 && { crackWidth }), ...(leftOut.length > 0 && { leftOut }), ...given.surface };
  const input: RecipeInput = {
    ...prepared,
    model: reading.labels && specimen === 'none' ? undefined : reading.model,
    specimen,
    surface: Object.keys(surface).length > 0 ? surface : undefined,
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
  return { ...given, specimen: given.specimen ?? 'none', segment: halfFull.segment, phases: namePhases(halfFull, materials) };
}

export async function suggestRecipe(given: RecipeInput, first: Pipeline, wishes: Wishes = {}): Promise<RecipeInput> {
  const { chosen, ...input } = given.scan.design ? chooseForDesign(given, wishes) : await chooseForScan(given, first, wishes);
  const pipeline = first.with(input);
  const [{ size, grid }, { raw }] = [await pipeline.outline(), await pipeline.scan()];
  const boxel = chooseBoxel(size, grid, (cells) => solveBytes(cells, 3, 'single', false));
  const boundary = async (): Promise<string> =>
    (await inspectFaces({ classes: await pipeline.solvedPart(await pipeline.segmented()) }, first.workshop)).recommended;
  return {
    ...input,
    scan: { ...input.scan, raw: input.scan.raw ?? raw },
    grid: { ...input.grid, boxel },
    studies: input.studies ?? [{ id: 'stiffness', type: 'stiffness', boundary: await boundary(), scheme: 'hex8' }],
    chosen,
  };
}
