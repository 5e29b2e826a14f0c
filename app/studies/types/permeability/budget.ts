// The error budget of a permeability.
import { formatSize } from '../../../common/format';
import { axisNames, perAxis, product, sum, wholeRegion, type Box, type Region } from '../../../common/geometry';
import type { ErrorBudget, Reach } from '../../core/error-budget';
import type { StudyContext } from '../../core/study';
import {
  around,
  combine,
  reachOf,
  sampleNotEstimated,
  samplePart,
  unsolved,
  type Part,
} from '../../shared/budget/budget';
import { noThreshold, thresholdPart } from '../../shared/budget/threshold';
import { octants, thinned } from '../../shared/linear/sub-volumes';
import type { FlowBox } from './flow-box';
import type { PermeabilityInputs } from './inputs';
import type { SolvedFlow } from './solve';
import { FlowTrials, type FlowTrial } from './trials';

type Values = (number | null)[];

/** A piece of the box that is quick to solve, with its own permeabilities. `scale` is its sides over those of the box. */
interface Piece extends Pick<FlowTrial, 'regions' | 'sides'> {
  values: Values;
  scale: number;
}

const mostTrialPores = 800_000;
/** The error of a permeability stays below this many times the squared residual. */
const errorOverResidual = 10;

/** The middle of the specimen's inner box, within the box that is solved. */
function middleOf(box: FlowBox, inner: Box): Region {
  const first = perAxis((axis) => Math.max(0, inner.from[axis] - box.from[axis]));
  const whole = perAxis(
    (axis) => Math.min(box.size[axis], inner.from[axis] + inner.size[axis] - box.from[axis]) - first[axis],
  );
  const sides = whole.filter((side) => side > 1).length;
  const scale = Math.min(1, (mostTrialPores / (box.porosity * product(whole))) ** (1 / sides));
  const size = perAxis((axis) => Math.ceil(scale * whole[axis]));
  return { from: perAxis((axis) => first[axis] + ((whole[axis] - size[axis]) >> 1)), size, step: [1, 1, 1] };
}

async function pieceOf(trials: FlowTrials, values: number[], inner: Box): Promise<Piece> {
  const { box } = trials;
  const region = middleOf(box, inner);
  const scale = Math.cbrt(product(region.size) / product(box.size));
  if (scale === 1) return { regions: [region], sides: box.sides, values, scale };
  const piece = { regions: [region], sides: 'mirror' as const, scale };
  const [own] = await trials.solve({ task: 'Estimating the errors', regions: piece.regions, sides: piece.sides });
  return { ...piece, values: own };
}

/** NaN where either is missing, or the second is zero. */
function ratiosOf(values: Values, base: Values): number[] {
  return values.map((value, flow) => (value !== null && base[flow] ? value / base[flow] : NaN));
}

/** The whole may flow where its piece does not, and nothing is known of that direction then. */
function known(reaches: (Reach | undefined)[], flows: SolvedFlow[]): Reach[] | undefined {
  const filled = reaches.map((reach, flow) => (flows[flow].paths.voxels === 0 ? around(0) : reach));
  return filled.every((reach) => reach !== undefined) ? filled : undefined;
}

/**
 * The steps of the voxels give an error of first order, which therefore doubles with them. Two errors of opposite sign
 * can hide that, so it is at least what a shift of the walls by a tenth of a voxel does to a slit as wide as the throat.
 */
async function resolutionPart(trials: FlowTrials, piece: Piece, flows: SolvedFlow[]): Promise<Part> {
  const task = 'Estimating the effect of the voxel size';
  const [coarse] = await trials.solve({ task, regions: piece.regions.map(thinned), sides: piece.sides });
  const voxel = Math.max(...trials.box.spacing);
  return {
    reaches: ratiosOf(coarse, piece.values).map((ratio, flow) =>
      around(Math.max(Math.abs(ratio - 1) || 0, (0.6 * voxel) / (flows[flow].paths.throat || Infinity))),
    ),
    method: `The change with every second voxel of ${formatSize(piece.regions[0].size)}, and at least that of a tenth of a voxel on each wall of the throat.`,
    advice: 'Scan at a finer voxel size, so that the throats are more voxels wide.',
  };
}

async function moveThresholds(
  trials: FlowTrials,
  piece: Piece,
  flows: SolvedFlow[],
  context: StudyContext,
): Promise<Part> {
  const range = await context.image.thresholdRange();
  if (!range) return noThreshold;
  const solve = async (thresholds: number[]): Promise<Values> =>
    (
      await trials.solve({
        task: 'Estimating the effect of the threshold',
        regions: piece.regions,
        sides: piece.sides,
        thresholds,
      })
    )[0];
  const [used, low, high] = [await solve(range.used), await solve(range.low), await solve(range.high)];
  const [lower, higher] = [ratiosOf(low, used), ratiosOf(high, used)];
  const reaches = known(
    lower.map((ratio, flow) => (Number.isNaN(ratio + higher[flow]) ? undefined : reachOf([ratio, higher[flow]]))),
    flows,
  );
  const fromZero = flows.map(({ paths }, flow) =>
    paths.voxels === 0 && piece.scale === 1 ? Math.max(low[flow] ?? 0, high[flow] ?? 0) : 0,
  );
  return reaches ? { ...thresholdPart(range, reaches), fromZero } : unsolved;
}

async function boundaryPart(trials: FlowTrials, piece: Piece, flows: SolvedFlow[]): Promise<Part> {
  const [{ sides, faces, size }, task] = [trials.box, 'Estimating the effect of the boundary'];
  const none = flows.map(() => around(0));
  if (sides === 'sealed') return { reaches: none, method: 'Open ends and sealed sides define the test.' };
  if (sides === 'periodic' && faces?.recommended === 'periodic')
    return { reaches: none, method: 'Opposite faces match.' };
  if (sides === 'periodic' || faces?.recommended === 'periodic') {
    const other = sides === 'periodic' ? 'mirror' : 'periodic';
    const [changed] = await trials.solve({ task, regions: [wholeRegion(size)], sides: other });
    const own = flows.map(({ column, axis }) => column[axis]);
    return {
      reaches: ratiosOf(changed, own).map((ratio) => reachOf([ratio])),
      fromZero: own.map((value, flow) => (value === 0 ? (changed[flow] ?? 0) : 0)),
      method: `The change with a ${other} boundary.`,
      advice: `Choose the ${other} boundary, which suits these faces.`,
    };
  }
  // Octants have twice the faces for their volume, and so twice the error.
  const parts = await trials.solve({ task, regions: octants(piece.regions[0]), sides: 'mirror' });
  const means = flows.map((_, flow) => sum(parts.map((part) => part[flow] ?? NaN)) / parts.length);
  const changes = ratiosOf(means, piece.values).map((ratio) =>
    Number.isNaN(ratio) ? undefined : around(piece.scale * Math.abs(ratio - 1)),
  );
  const reaches = parts.length > 1 && known(changes, flows);
  if (!reaches) return unsolved;
  return {
    reaches,
    method: `The change when the scan is cut into ${parts.length} mirrored parts.`,
    advice: 'Scan a larger volume, in which the faces matter less.',
  };
}

async function splitSample(trials: FlowTrials, wanted: number, inner: Box): Promise<Part> {
  const region = middleOf({ ...trials.box, porosity: 0 }, inner);
  const parts = await trials.solve({
    task: 'Estimating the effect of the sample size',
    regions: octants(region),
    sides: 'mirror',
  });
  const solved = parts.filter((part): part is number[] => !part.includes(null));
  return samplePart(solved, 'parts', region.size, wanted);
}

export async function budgetOfFlows(
  box: FlowBox,
  flows: SolvedFlow[],
  { errorBudget, wantedPrecision }: PermeabilityInputs,
  context: StudyContext,
): Promise<{ budget: ErrorBudget | null; seconds: number }> {
  if (errorBudget === false) return { budget: null, seconds: 0 };
  const [{ innerBox }, values] = [context.image, flows.map(({ column, axis }) => column[axis] / box.fill)];
  const trials = new FlowTrials(
    box,
    flows.map(({ axis }) => axis),
    context,
  );
  const piece = await pieceOf(trials, values, innerBox);
  const parts = {
    solver: {
      reaches: flows.map(({ error }) => around(errorOverResidual * (error ?? 0))),
      method: 'From the last residual.',
      advice: 'Nothing needs doing, unless you set a large tolerance.',
    },
    resolution: await resolutionPart(trials, piece, flows),
    threshold: await moveThresholds(trials, piece, flows, context),
    boundary: await boundaryPart(trials, piece, flows),
    sample: errorBudget === 'full' ? await splitSample(trials, wantedPrecision, innerBox) : sampleNotEstimated,
  };
  const measures = flows.map(({ axis }, flow) => ({ name: `permeability ${axisNames[axis]}`, value: values[flow] }));
  const leftOut = 'pores finer than a voxel, the slip of a gas, and the inertia of a fast flow';
  return { budget: combine(measures, parts, leftOut), seconds: trials.seconds };
}
