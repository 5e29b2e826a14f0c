// The values that a study gives each voxel, for the views, the pictures and the exports.
import type { ColourScale } from '../../common/blocks';
import type { Box, Region, Triple } from '../../common/geometry';
import { quantile } from '../../common/histogram';
import type { Engine } from '../../engine/engine';
import type { Jobs } from '../../engine/jobs';
import type { FieldSummary, LinearField, Quantity } from '../../engine/protocol/field-jobs';
import type { PartCase } from '../../engine/protocol/part-jobs';
import type { StoredMap } from '../../engine/protocol/volume-jobs';
import type { StepRuntime } from '../../engine/step-runtime';
import type { StoredSurface } from './stored-surface';

interface Naming extends Pick<ColourScale, 'corners' | 'states' | 'reciprocal'> {
  name: string;
  title: string;
  unit: string;
  /** Whether zero lies in the middle of its colours. */
  signed: boolean;
}

export interface NamedQuantity extends Naming {
  quantity: Quantity;
}

export interface SolvedQuantity extends NamedQuantity {
  /** The part of the prepared scan that it covers. */
  box: Box;
  /** One for each step of its set. */
  steps: LinearField[];
  /** The step of the largest load. The views' colours span it as well as the last. */
  peak?: number;
}

/** The least and largest value, and those that 0.5 % of the values lie below and above. */
export interface Spread {
  min: number;
  max: number;
  low: number;
  high: number;
}

export interface MappedQuantity extends Naming {
  box: Box;
  map: StoredMap;
  /** One for each step of its set, if it changes with them. `map` is the last. */
  maps?: StoredMap[];
  /** Whether it fills the solid, as a solved field does. Otherwise it marks some places in any phase. */
  solid?: boolean;
  /** Needed with a table. Of a float volume it is measured. */
  spread?: Spread;
}

export type FieldQuantity = SolvedQuantity | MappedQuantity;

/** Volumes for other programs, and what to tell those about them as JSON. */
export interface Dataset {
  files: { name: string; path: string }[];
  description: object;
}

/** One load case of a part, for the programs that solve it again. */
export interface LoadCase {
  name: string;
  conditions: PartCase;
  /** In mm/s², with the density of each material in t/mm³. */
  gravity?: { acceleration: Triple; densities: number[] };
}

export interface FieldSet<Kind extends FieldQuantity = FieldQuantity> {
  /** Changes whenever a value of the fields does. */
  key: string;
  /** A label for each. The last is the one to show first. */
  steps: string[];
  /** Of a load history: the time of each step, or its number where time stands still while a crack runs. */
  times?: number[];
  /** The first is the one to show first. */
  quantities: Kind[];
  /** A surface that grows over the steps. */
  surface?: StoredSurface;
  /** Of a linear solve: a name for each material, in the order of the engine. */
  materials?: string[];
  dataset?: Dataset;
  cases?: LoadCase[];
}

export function solvedQuantities(
  quantities: NamedQuantity[],
  steps: LinearField[],
  { from, size }: Box,
): SolvedQuantity[] {
  return quantities.map((quantity) => ({ ...quantity, steps, box: { from, size } }));
}

export function displacementOf({ quantities }: FieldSet): FieldQuantity | undefined {
  return quantities.find((candidate) => 'quantity' in candidate && candidate.quantity.source === 'displacement');
}

type Sampler = 'field-sample' | 'map-sample';

/** The engine's job that samples a region of the quantity's box. With `vectors` it gives the displacements. */
export function fieldJob(
  quantity: FieldQuantity,
  region: Region,
  { step = -1, vectors = false } = {},
): [Sampler, Omit<Jobs[Sampler]['request'], 'output'>] {
  if ('map' in quantity)
    return ['map-sample', { map: quantity.maps?.at(step) ?? quantity.map, region } as Jobs['map-sample']['request']];
  const field = quantity.steps.at(step) ?? quantity.steps[0];
  return [
    'field-sample',
    { field, region, quantity: vectors ? undefined : quantity.quantity } as Jobs['field-sample']['request'],
  ];
}

/** Writes floats: by default the values of the last step. */
export async function writeField(
  engine: Engine,
  quantity: FieldQuantity,
  region: Region,
  output: string,
  options?: Parameters<typeof fieldJob>[2],
): Promise<void> {
  const [job, request] = fieldJob(quantity, region, options);
  await engine.run(job, { ...request, output } as Jobs[Sampler]['request']);
}

/** Colours span the first two of these quantiles, so that a few hot voxels cannot wash out the rest. */
const probabilities = [0.005, 0.995, 0.999];

function scaleOf(
  { title, unit, signed, corners, states, reciprocal }: Naming,
  { min, max, low, high }: Spread,
): ColourScale {
  const reach = Math.max(Math.abs(low), Math.abs(high)) || Math.max(Math.abs(min), Math.abs(max)) || 1;
  return {
    label: title,
    unit,
    range: [signed ? -reach : 0, reach],
    ...(corners && { corners }),
    ...(states && { states }),
    ...(reciprocal && { reciprocal }),
  };
}

export interface QuantitySummary extends FieldSummary {
  scale: ColourScale;
  /** The value that 0.1 % of the load-bearing voxels exceed. */
  nearPeak: number;
}

/** Over the last step. */
export async function summariseSolved(
  { key }: { key: string },
  solved: SolvedQuantity,
  runtime: StepRuntime,
): Promise<QuantitySummary> {
  const { quantity, steps, name } = solved;
  const { value } = await runtime.keep('summary', { key, name, quantity, probabilities }, () => {
    runtime.report({ task: 'Evaluating the field' });
    return runtime.engine.run('field-summary', {
      field: steps[steps.length - 1],
      quantity,
      probabilities,
      hotSpots: 5,
    });
  });
  const [low, high, nearPeak] = value.quantiles;
  return { ...value, nearPeak, scale: scaleOf(solved, { ...value, low, high }) };
}

async function spreadOfMap({ key }: FieldSet, { map, name }: MappedQuantity, runtime: StepRuntime): Promise<Spread> {
  const { value } = await runtime.keep('map-statistics', { key, name }, () =>
    runtime.engine.run('statistics', { volume: map.volume }),
  );
  const { min, max, histogram } = value;
  return { min, max, low: quantile(histogram, probabilities[0]), high: quantile(histogram, probabilities[1]) };
}

export async function summariseField(
  fields: FieldSet,
  quantity: FieldQuantity,
  runtime: StepRuntime,
): Promise<{ scale: ColourScale; min: number; max: number }> {
  if (!('map' in quantity)) {
    const { scale, min, max } = await summariseSolved(fields, quantity, runtime);
    const { steps, peak = steps.length - 1 } = quantity;
    if (peak === steps.length - 1) return { scale, min, max };
    const other = await summariseSolved(
      { key: `${fields.key} ${peak}` },
      { ...quantity, steps: [steps[peak]] },
      runtime,
    );
    const isWider = Math.max(-other.min, other.max) > Math.max(-min, max);
    return { scale: isWider ? other.scale : scale, min: Math.min(min, other.min), max: Math.max(max, other.max) };
  }
  const spread = quantity.spread ?? (await spreadOfMap(fields, quantity, runtime));
  return { scale: scaleOf(quantity, spread), min: spread.min, max: spread.max };
}
