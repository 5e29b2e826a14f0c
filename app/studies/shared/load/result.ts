// What a load study gives, and how it follows from the engine's steps.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import { sum, type Triple } from '../../../common/geometry';
import type { Treatment } from '../../../engine/protocol/grid-jobs';
import type { EngineStep, LoadModel, MeanState, PhaseState } from '../../../engine/protocol/load-jobs';
import type { TestGauge } from '../linear/coupon';
import { mergeParts } from '../phase-parts';
import { curveOfSteps, loopsOf, pointOf, proofPoint, workOver, type Gauge, type Loop, type Point } from './curve';
import type { LoadInputs } from './inputs';
import { listed } from './path';
import type { LoadPlan } from './plan';
import type { SolvedPath } from './solve';
import type { ErrorBudget } from '../../core/error-budget';
import type { CalibrationRecord } from '../failure/calibration';
import type { Zones } from '../failure/zone';
import type { PointRecord } from './point-history';

export interface LoadStep extends Omit<EngineStep, 'phases'> {
  phases: (PhaseState & { name: string })[];
}

export interface CurveStep extends MeanState {
  time: number;
  phases: (MeanState & Pick<PhaseState, 'fraction' | 'plasticStrain' | 'yielded'> & { name: string })[];
}

/** What any model gives for a load history. */
export interface CurveResult<Step extends CurveStep = CurveStep> {
  /** Without the unloaded start. */
  steps: Step[];
  gauge: Gauge;
  /** The curve's slope at its start, before anything flows or creeps. */
  modulus: number | null;
  /** The size of the stress at 0.2 % offset, if the first loading passes that in more than one step. */
  yieldStress: number | null;
  peakStress: number;
  /** Over the whole path, in MPa, which is MJ/m³. */
  work: number;
  hysteresis: Loop[];
  finiteStrain: boolean;
  /** Whether the path holds a load, or changes the temperature. */
  timed: boolean;
  /** Positions in `steps`. */
  savedSteps: number[];
  measured?: { name: string; points: Point[] };
  /** Of the first field, at the last step. */
  field?: {
    name: string;
    scale: ColourScale;
    lengthUnit: LengthUnit;
    hotSpots: { voxel: Triple; position: Triple; phase: string; value: number }[];
  };
}

/** A specimen test also has the keys of its gauge. */
export interface LoadResult
  extends
    CurveResult<LoadStep>,
    Zones,
    Partial<TestGauge>,
    Pick<LoadInputs, 'boundary' | 'scheme' | 'solver' | 'tolerance'> {
  /** Of a specimen test whose voxel size is known: the force in N against the platens' travel in mm, at each step. */
  travel?: { displacement: number; force: number }[];
  iterations: number[];
  precision: LoadModel['precision'];
  cutSteps: number;
  calibration?: CalibrationRecord;
  /** Null without a yield stress. */
  errorBudget: ErrorBudget | null;
  /** Where in a part the history comes from. */
  point?: PointRecord;
  /** The steps that were taken over from an earlier run's checkpoint. */
  resumedAfter: number;
  /** If there were several. */
  ranks?: number;
  grid: { voxels: Triple; boxel: Triple; cells: Triple; boxels: Partial<Record<Treatment, number>> };
}

/** Across a sheet or a specimen's free sides the mean strain is no unknown, so that of the solids stands in. */
export function withFreeStrains(
  step: MeanState & { phases: (Pick<PhaseState, 'fraction' | 'strain'> | null)[] },
  { thinAxis, boundary }: Pick<LoadModel, 'thinAxis' | 'boundary'>,
): number[] {
  const solids = step.phases.filter((phase) => phase !== null);
  const isFree = (entry: number): boolean =>
    entry === thinAxis || (boundary.axis !== undefined && entry < 3 && entry !== boundary.axis);
  const mean = (entry: number): number =>
    sum(solids.map(({ fraction, strain }) => fraction * strain[entry])) / sum(solids.map(({ fraction }) => fraction));
  return step.strain.map((part, entry) => (isFree(entry) ? mean(entry) : part));
}

/** In the whole of a mirrored body, the shears of its reflections cancel. */
function mirrored(tensor: number[]): number[] {
  return tensor.map((part, entry) => (entry < 3 ? part : 0));
}

/** From the box to the section and the gauge length of the specimen. */
export function overSection<State extends MeanState & { trueStress?: number[] }>(
  state: State,
  { fill, stretch = 1 }: LoadPlan,
): State {
  const scaled = (stress: number[]): number[] => stress.map((part) => part / fill);
  return {
    ...state,
    strain: state.strain.map((part) => part * stretch),
    stress: scaled(state.stress),
    trueStress: state.trueStress && scaled(state.trueStress),
  };
}

function describeStep(step: EngineStep, names: string[], { settings }: LoadPlan): LoadStep {
  const whole = settings.boundary.kind === 'mirror' ? mirrored : (tensor: number[]): number[] => tensor;
  return {
    ...step,
    strain: withFreeStrains(step, settings),
    stress: whole(step.stress),
    trueStress: step.trueStress && whole(step.trueStress),
    phases: mergeParts(
      step.phases.flatMap((phase, solid) =>
        phase ? { name: names[solid], ...phase, strain: whole(phase.strain), stress: whole(phase.stress) } : [],
      ),
      'fraction',
      { largest: 'maxPlasticStrain', least: 'leastVolumeRatio' },
    ),
  };
}

function modulusOf(gauge: Gauge, elastic: MeanState | null): number | null {
  const [strain, stress] = elastic ? pointOf(gauge, elastic) : [0, 0];
  return strain * stress > 0 ? stress / strain : null;
}

/** `elastic` is the instantaneous answer to a very small share of the first step. */
export function describeCurve<Step extends CurveStep>(
  steps: Step[],
  elastic: MeanState | null,
  gauge: Gauge,
  { path, finite }: Pick<LoadModel, 'path' | 'finite'>,
): CurveResult<Step> {
  const points = curveOfSteps(gauge, steps);
  const modulus = modulusOf(gauge, elastic);
  const flowed = steps.some(({ phases }) => phases.some(({ yielded }) => yielded > 0));
  const proof = modulus && flowed ? proofPoint(points, modulus) : undefined;
  const loads = path.map(({ strain, stress }) => String([strain, stress]));
  return {
    steps,
    gauge,
    modulus,
    yieldStress: proof ? Math.abs(proof[1]) : null,
    peakStress: points.reduce((most, [, stress]) => Math.max(most, Math.abs(stress)), 0),
    work: workOver([{ strain: listed(), stress: listed() }, ...steps]),
    hysteresis: loopsOf(gauge, steps),
    finiteStrain: finite,
    timed: path.some(({ temperature }, segment) => temperature !== undefined || loads[segment] === loads[segment - 1]),
    savedSteps: [],
  };
}

export function describePath(
  solved: SolvedPath,
  names: string[],
  gauge: Gauge,
  { plan, inputs, voxels }: { plan: LoadPlan; inputs: LoadInputs; voxels: Triple },
): LoadResult {
  const steps = solved.steps.map((step) => describeStep(overSection(step, plan), names, plan));
  const { boundary, scheme, solver, tolerance } = inputs;
  return {
    ...describeCurve(steps, solved.elastic && overSection(solved.elastic, plan), gauge, plan.settings),
    iterations: steps.map(({ iterations }) => iterations),
    ...{ boundary, scheme, solver, tolerance, precision: plan.settings.precision },
    cutSteps: solved.cuts,
    errorBudget: null,
    resumedAfter: solved.resumedAfter,
    ranks: solved.ranks,
    savedSteps: solved.status === 'converged' ? solved.saved : [],
    grid: { voxels, boxel: plan.boxel, cells: plan.cells, boxels: solved.boxels },
  };
}
