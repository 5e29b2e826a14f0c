// What a reduced model will be trained on, and what that costs.
import { InputError } from '../../../common/errors';
import { axes, axisNames, clamp, perAxis, product, sum, type Triple } from '../../../common/geometry';
import type { SubsetLayout, TrainingCell } from '../../../engine/protocol/fast-jobs';
import { cellsOf, chooseBoxel } from '../../core/grid';
import type { SpecimenSpec, Phase } from '../../core/study';
import { checkInputsOf } from '../../shared/fast/check';
import { lawOfPhase, refuseRubber } from '../../shared/fast/suitability';
import type { LoadInputs } from '../../shared/load/inputs';
import { loadBytes, planLoad, type LoadPlan } from '../../shared/load/plan';
import type { ReducedInputs } from './inputs';

export interface ReducedPlan extends LoadPlan, Pick<TrainingCell, 'shapes'> {
  layout: SubsetLayout;
  /** How many steps get fields. */
  savedSteps: number;
}

/** Of the shear modulus: a phase that has begun to flow, and one that flows freely. */
const softenings = [0.1, 0.01];
/** What clustering keeps of each cell, beside the solver. */
const signatureBytes = 144;
/** The cells of all the steps with fields, by default. Rebuilding them takes about a second. */
const rebuiltCells = 1e6;

/** In which the inelastic strain of a solid can lie. Only creep changes the volume. */
export function directionsOf(phase: Phase): number {
  const law = lawOfPhase(phase);
  return law === undefined || law === 'elastic' ? 0 : law === 'polymer' ? 6 : 5;
}

export function fullFieldInputs(inputs: ReducedInputs, size: Triple): LoadInputs {
  return checkInputsOf(inputs, size, { slice: inputs.slice, scheme: inputs.scheme });
}

function shapesOf({ method, modes }: ReducedInputs): TrainingCell['shapes'] {
  return method === 'nonuniform' ? modes : 'constant';
}

/**
 * For each elastic problem that modes are learned from, a factor on the shear modulus of each solid. Each phase that is
 * not elastic is softened alone, and then all of them together.
 */
export function softeningsOf(solids: Phase[]): number[][] {
  const inelastic = solids.filter(directionsOf);
  if (inelastic.length === 0) return [];
  const groups = [...inelastic.map((phase) => [phase]), ...(inelastic.length > 1 ? [inelastic] : [])];
  const soften = (group: Phase[], factor: number): number[] =>
    solids.map((phase) => (group.includes(phase) ? factor : 1));
  return [soften([], 1), ...groups.flatMap((group) => softenings.map((factor) => soften(group, factor)))];
}

/** A slice is cheap to train, and its flow gathers in bands that one subset follows poorly. */
function usualSubsets(shapes: TrainingCell['shapes'], size: Triple): number {
  return { constant: 32, linear: 9, learned: size.includes(1) ? 4 : 1 }[shapes];
}

/** As many blocks as `most` allows, and as near to cubes as they can be. */
function evenCuts(cells: Triple, lengths: Triple, most: number): Triple<number[]> {
  const counts: Triple = [1, 1, 1];
  for (;;) {
    const [longest] = axes
      .filter((axis) => counts[axis] < cells[axis])
      .sort((left, right) => lengths[right] / counts[right] - lengths[left] / counts[left]);
    if (longest === undefined || (product(counts) / counts[longest]) * (counts[longest] + 1) > most) break;
    counts[longest]++;
  }
  return perAxis((axis) =>
    Array.from({ length: counts[axis] - 1 }, (_, cut) => Math.round(((cut + 1) * cells[axis]) / counts[axis])),
  );
}

function layoutOf(inputs: ReducedInputs, { size, spacing }: SpecimenSpec, cells: Triple, copies: Triple): SubsetLayout {
  const { method, subsets, cuts } = inputs;
  if (method === 'uniform' && (cuts || subsets))
    throw new InputError(
      'bad-subsets',
      'The uniform method has one subset in each phase. Leave out subsets and cuts, or change the method.',
    );
  const most = subsets ?? (method === 'uniform' ? 1 : usualSubsets(shapesOf(inputs), size));
  // Linear modes need subsets that lie in one place.
  const inBlocks = shapesOf(inputs) === 'linear';
  if (!cuts) {
    const whole = perAxis((axis) => copies[axis] * cells[axis]);
    const lengths = perAxis((axis) => copies[axis] * size[axis] * spacing[axis]);
    return { cuts: evenCuts(whole, lengths, inBlocks ? most : 1), clusters: inBlocks ? 1 : most };
  }
  const own = perAxis((axis) => {
    const given = cuts[axisNames[axis]] ?? [];
    const beyond = given.find((cut) => cut >= size[axis]);
    if (beyond !== undefined)
      throw new InputError(
        'bad-subsets',
        `The cut at ${axisNames[axis]} = ${beyond} lies outside the ${size[axis]} voxels along that axis.`,
      );
    const places = given.map((cut) => Math.round((cut * cells[axis]) / size[axis]));
    const mirrored = copies[axis] > 1 ? [cells[axis], ...places.map((place) => 2 * cells[axis] - place)] : [];
    return [...places, ...mirrored].sort((left, right) => left - right);
  });
  return { cuts: own, clusters: 1 };
}

export function planReduced(inputs: ReducedInputs, spec: SpecimenSpec): ReducedPlan {
  const { size, grid, phases } = spec;
  const rubber = refuseRubber(phases);
  if (rubber)
    throw new InputError(
      'unfit-model',
      `The reduced model cannot run. ${rubber} Use the mean-field model second-order.`,
    );
  // A mirrored scan is reflected explicitly, since a trained model must take any load.
  const history = planLoad(fullFieldInputs({ ...inputs, boundary: 'periodic', checkedSteps: Infinity }, size), spec);
  const reflected = perAxis((axis) => inputs.boundary === 'mirror' && size[axis] > 1);
  const copies = perAxis((axis) => (reflected[axis] ? 2 : 1));
  const settings = { ...history.settings, reflected, precision: 'single' as const };
  const bytesFor = (cells: Triple): number =>
    loadBytes(cells, settings, 0) + signatureBytes * product(copies) * product(cells);
  const boxel = chooseBoxel(size, grid, bytesFor);
  const cells = cellsOf(size, boxel);
  const layout = layoutOf(inputs, spec, cells, copies);

  const subsets = layout.clusters * product(perAxis((axis) => layout.cuts[axis].length + 1));
  const shapes = shapesOf(inputs);
  const learned = shapes === 'learned' ? 6 * softeningsOf(phases).length : 0;
  const modes = phases
    .filter(directionsOf)
    .map((phase) => (shapes === 'linear' ? 4 : 1) * directionsOf(phase) + learned);
  // A softened phase takes several times the iterations.
  const solves = 7 + 3 * learned + subsets * sum(modes);
  const checked = inputs.check ? planLoad(fullFieldInputs(inputs, size), spec) : undefined;
  const passes = (iterations: number, end: number): number =>
    3 * iterations * solves * product(copies) + (checked?.passes[end] ?? 0);
  return {
    ...{ path: history.path, fill: 1, settings, boxel, cells, layout, shapes },
    bytes: Math.max(bytesFor(cells), checked?.bytes ?? 0),
    passes: [passes(8, 0), passes(50, 1)],
    savedSteps: inputs.savedSteps ?? clamp(Math.floor(rebuiltCells / product(copies) / product(cells)), 1, 40),
  };
}
