// The error budget of a yield stress, a limit load or the peak of a crack.
import { InputError } from '../../../common/errors';
import { formatSize, plural } from '../../../common/format';
import { axes, product, wholeRegion } from '../../../common/geometry';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import { diagonal, squareMatrix, type Rows } from '../../../mechanics/tensors';
import type { ErrorBudget, Reach } from '../../core/error-budget';
import { cellsOf } from '../../core/grid';
import type { StudyContext } from '../../core/study';
import {
  around,
  aroundChange,
  combine,
  reachOf,
  sampleNotEstimated,
  samplePart,
  unsolved,
  type Part,
} from '../budget/budget';
import { noThreshold, thresholdPart } from '../budget/threshold';
import { calibratedReaches, plainReaches } from '../linear/block-scatter';
import { inspectFaces } from '../linear/faces';
import type { BudgetInputs } from '../linear/inputs';
import { octants } from '../linear/sub-volumes';
import { blocksOf, isOpen, pairBlocks, type BlockPairs, type FailureCalibration } from './calibration';
import { compare, copyMargin, reducedCopy } from './reduced-copy';
import { sectionPart } from './section';
import type { FailureTrials } from './trials';
import { resolutionPart, withTearing, type VoxelSizeRequest } from './voxel-size';

export interface FailureBudgetRequest extends VoxelSizeRequest {
  calibration?: FailureCalibration;
  /** The results that get a range, each with the position of the trials' measure that stands for it. */
  results: { name: string; value: number; measure: number }[];
  solver: Part;
  leftOut: string;
}

/** Blocks whose calibration makes up for less than this share say nothing of the boxels elsewhere. */
const leastGap = 0.005;
const boxelAdvice = 'Choose smaller boxels.';

function asMatrices({ fine, coarse }: BlockPairs): Record<'fine' | 'coarse', Rows[]> {
  const matrix = (measures: number[]): Rows =>
    squareMatrix(measures.length, (row, column) => (row === column ? measures[row] : 0));
  return { fine: fine.map(matrix), coarse: coarse.map(matrix) };
}

/** For each measure. The exponents are the whole correction, so no factor remains. */
function reachesOfCalibration(calibration: FailureCalibration): Reach[] {
  const factors = calibration.fine[0].map(() => 1);
  return calibratedReaches(diagonal, { ...asMatrices(calibration), factors, gap: calibration.gap });
}

/** What the blocks cannot show: a few flaws that lie in none of them, or struts that they cut. `share` of the change counts. */
async function doubleBoxels(
  { trials, own }: FailureBudgetRequest,
  { exponents }: FailureCalibration,
  share: number,
): Promise<Part> {
  const { specimen, cells, boundary } = trials.test;
  const whole = { task: 'Checking the boxels', regions: [wholeRegion(specimen.size)], boundary, exponents };
  const [doubled] = await trials.solve({ ...whole, cells: cellsOf(cells, [2, 2, 2]), length: 'resolved' });
  const [base] = own ? [own] : await trials.solve({ ...whole, cells });
  if (!doubled || !base) return unsolved;
  return {
    reaches: doubled.map((value, measure) => aroundChange(share * Math.log(value / base[measure]))),
    method: 'The change on boxels of twice the edge, since the parts that were calibrated hold hardly any flaws.',
    advice: boxelAdvice,
  };
}

async function boxelPart(request: FailureBudgetRequest): Promise<Part | undefined> {
  const { trials, calibration } = request;
  const { specimen, cells } = trials.test;
  if (product(cells) === product(specimen.size)) return undefined;
  if (calibration && calibration.gap < leastGap) return doubleBoxels(request, calibration, 1);
  const blocks =
    calibration ?? (await pairBlocks(trials, { task: 'Checking the boxels', cells: blocksOf(trials.test).cells }));
  if (blocks.fine.length === 0) return unsolved;
  const parts = `${plural(blocks.fine.length, 'part')} of ${formatSize(blocksOf(trials.test).regions[0].size)} voxels`;
  if (!calibration)
    return {
      reaches: plainReaches(diagonal, asMatrices(blocks)),
      method: `${parts}, solved at full resolution too.`,
      advice: boxelAdvice,
    };
  const reaches = reachesOfCalibration(calibration);
  const method = `Calibrated on ${parts} at full resolution. Each is held against the others.`;
  // The error of struts and walls grows faster than the boxels.
  const doubled = isOpen(trials.test) ? (await doubleBoxels(request, calibration, 0.5)).reaches : null;
  if (!doubled) return { reaches, method, advice: boxelAdvice };
  return {
    reaches: reaches.map((own, measure) => reachOf([...own, ...doubled[measure]].map((share) => 1 + share))),
    method: `${method} It is at least half the change on boxels of twice the edge.`,
    advice: boxelAdvice,
  };
}

/** In place of the threshold, where the surface was found otherwise. */
async function moveSurface({ test: { specimen, loaded } }: FailureTrials, context: StudyContext): Promise<Part> {
  const axis = axes.find((own) => loaded.includes(own)) ?? 2;
  const part = await sectionPart(specimen, { axis, layer: specimen.size[axis] >> 1 }, context);
  // No trial has more measures.
  return part?.reaches ? { ...part, reaches: Array<Reach>(3).fill(part.reaches[0]) } : noThreshold;
}

async function moveThresholds(trials: FailureTrials, context: StudyContext): Promise<Part> {
  const { image } = context;
  if (trials.test.specimen.split)
    return { reaches: null, method: 'Not estimated, since the orientations belong to this segmentation.' };
  const range = await image.thresholdRange(trials.test.boundary.axis !== undefined && image.isPart);
  if (!range) return moveSurface(trials, context);
  const moved = (thresholds: number[]): Promise<number[] | undefined> =>
    compare(trials, 'Estimating the effect of the threshold', { thresholds }, { thresholds: range.used });
  const [lower, higher] = [await moved(range.low), await moved(range.high)];
  return lower && higher
    ? thresholdPart(
        range,
        lower.map((ratio, measure) => reachOf([ratio, higher[measure]])),
      )
    : unsolved;
}

async function changeBoundary(trials: FailureTrials, context: StudyContext): Promise<Part> {
  const {
    boundary: { kind, axis },
    specimen,
  } = trials.test;
  if (trials.blockBoundary.kind === 'periodic')
    return { reaches: null, method: 'Not estimated, since mirrors carry no shear.' };
  if (kind === 'periodic' && (await inspectFaces(specimen, context)).recommended === 'periodic')
    return { reaches: [], method: 'Opposite faces match.' };
  const others = { periodic: 'mirror', mirror: 'periodic', bonded: 'sliding', sliding: 'bonded' } as const;
  const boundary: Boundary = { kind: others[kind], axis };
  const ratios = await compare(trials, 'Estimating the effect of the boundary', { boundary });
  if (!ratios) return unsolved;
  return {
    reaches: ratios.map((ratio) => reachOf([1 + copyMargin * (ratio - 1)])),
    method:
      axis === undefined ? `The change with a ${boundary.kind} boundary.` : `The change with ${boundary.kind} platens.`,
    advice:
      {
        periodic: 'Opposite faces do not match. Choose the mirror boundary.',
        mirror: 'Scan a larger volume, in which the faces matter less.',
      }[kind as string] ?? 'A longer specimen feels its platens less.',
  };
}

async function splitSample(trials: FailureTrials, wanted: number): Promise<Part> {
  const { regions, cells, ...copy } = reducedCopy(trials);
  const parts = octants(regions[0]);
  const coarsened = cells && { cells: cellsOf(cells, [2, 2, 2]) };
  const solved = await trials.solve({
    ...copy,
    ...coarsened,
    task: 'Estimating the effect of the sample size',
    regions: parts,
    boundary: trials.blockBoundary,
  });
  return samplePart(
    solved.filter((measures) => measures !== null),
    'parts',
    trials.test.specimen.size,
    wanted,
  );
}

export async function budgetOfFailure(
  request: FailureBudgetRequest,
  { errorBudget, wantedPrecision }: BudgetInputs,
  context: StudyContext,
): Promise<ErrorBudget | null> {
  const { trials, results, solver, leftOut } = request;
  if (errorBudget === false) return null;
  const picked = (part: Part): Part =>
    part.reaches ? { ...part, reaches: results.map(({ measure }) => part.reaches?.[measure] ?? around(0)) } : part;
  const boxels = await boxelPart(request);
  const parts = {
    solver,
    boxels: boxels && picked(boxels),
    resolution: withTearing(picked(await resolutionPart(request)), request.tearingChange),
    threshold: picked(await moveThresholds(trials, context)),
    boundary: picked(await changeBoundary(trials, context)),
    sample: errorBudget === 'full' ? picked(await splitSample(trials, wantedPrecision)) : sampleNotEstimated,
  };
  return combine(results, parts, leftOut);
}

/** Of a part, whose fixtures no piece has. `coarser` is its result on cells of twice the edge. */
export function budgetOfPart(
  result: { name: string; value: number },
  coarser: number | null,
  more: { calibration?: FailureCalibration; measure: number; isGridBound?: boolean; section?: Part; solver?: Part },
): ErrorBudget {
  const { calibration, measure, isGridBound, section, solver } = more;
  const parts = {
    solver,
    boxels: calibration && {
      reaches: [reachesOfCalibration(calibration)[measure]],
      method: `Calibrated on ${plural(calibration.fine.length, 'part')} of the scan at full resolution.`,
      advice: 'Choose smaller boxels.',
    },
    resolution: coarser
      ? {
          reaches: [aroundChange(Math.log(coarser / result.value))],
          method: `The change on cells of twice the edge.${isGridBound ? ' The length of the crack, and so the strength of the solid, follows the cells.' : ''}`,
          advice: 'Choose smaller boxels, or scan with finer voxels.',
        }
      : unsolved,
    threshold: section ?? {
      reaches: null,
      method:
        'Not estimated for a part. A wall that is 1 % too thick is 1 % too strong in tension, and 2 % in bending.',
    },
  };
  return combine([result], parts, 'the material constants, and how the real fixtures and loads differ from these');
}

/** On coarser cells two fixtures may meet. That costs the estimate, and not the result. */
export function nullIfRefused(error: unknown): null {
  if (error instanceof InputError) return null;
  throw error;
}
