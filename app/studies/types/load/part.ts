// A part that yields under its own fixtures and loads.
import { InputError } from '../../../common/errors';
import { formatForce, formatLength, formatNumber, formatPercent } from '../../../common/format';
import { axes, product, sum, voigtNames, type Triple } from '../../../common/geometry';
import type { LoadModel, PartWorks } from '../../../engine/protocol/load-jobs';
import { engineLawOf } from '../../../materials/engine-law';
import type { ErrorBudget } from '../../core/error-budget';
import { cellsOf } from '../../core/grid';
import type { Outcome, SpecimenSpec, StudyContext } from '../../core/study';
import { describeThinCrack } from '../../shared/defects/thin-cracks';
import { budgetOfPart, nullIfRefused } from '../../shared/failure/budget';
import { calibrateFailure, recordOf, volumeAverage, type CalibrationRecord } from '../../shared/failure/calibration';
import { sectionPart } from '../../shared/failure/section';
import { FailureTrials } from '../../shared/failure/trials';
import { gaugeOf } from '../../shared/load/curve';
import { describeField, loadFields } from '../../shared/load/fields';
import type { LoadInputs } from '../../shared/load/inputs';
import { planLoad, type LoadPlan } from '../../shared/load/plan';
import type { CurveResult } from '../../shared/load/result';
import { lawsToSolve, solvePath, type SolvedPath } from '../../shared/load/solve';
import { loadMeasures, poreGrading, wantsCalibration, yieldStrainOf, yieldTest } from '../../shared/load/trial';
import { holdPart, type HeldPart } from '../../shared/part/held-part';
import {
  mainAxisOf,
  partOnCells,
  partSegment,
  specOfPart,
  travelChart,
  travelOf,
  usualStrain,
  type Travel,
} from '../../shared/part/history';
import type { Conditions } from '../../shared/part/inputs';
import { regionNear, resultantWarnings } from '../../shared/part/warnings';
import { elasticWorks } from '../../shared/part/works';

/** Forces are in N, and displacements in mm. */
export interface YieldingPart extends Pick<CurveResult, 'field' | 'savedSteps'> {
  isPart: true;
  /** For each step. `yielded` is the share of the solid that has flowed. */
  travel: (Travel & { yielded: number; maxPlasticStrain: number })[];
  /** The slope at the start, in N/mm. */
  springRate: number | null;
  /** Where the displacement is twice the elastic one, if the curve gets there. */
  limitLoad: number | null;
  peakLoad: number;
  /** What an elastic unloading would leave of the last displacement. */
  permanentSet: number | null;
  /** A `travel` that should pass the limit load, where the loads have not. */
  suggestedTravel?: number;
  iterations: number[];
  grid: { voxels: Triple; boxel: Triple; cells: Triple };
  calibration?: CalibrationRecord;
  /** Null without a limit load. */
  errorBudget: ErrorBudget | null;
}

function refuse(message: string): never {
  throw new InputError('bad-load', message);
}

export function planPart(inputs: LoadInputs, conditions: Conditions, spec: SpecimenSpec): LoadPlan {
  const whole = specOfPart(conditions, spec);
  const unused = (['path', 'zone', 'measured'] as const).find((key) => inputs[key]);
  if (unused ?? inputs.point?.project)
    refuse(`A part takes its fixtures and loads, and no "${unused ?? 'point'}". Remove one or the other.`);
  const { test, strain, stress, direction } = inputs.preset;
  if (test !== 'tension' || (strain ?? stress ?? direction) !== undefined)
    refuse('A part takes its fixtures and loads, and of the "preset" only the steps and the time. Remove the rest.');
  if (inputs.scheme !== 'hourglass' && inputs.scheme !== 'hex8')
    refuse('A part needs the scheme hourglass or hex8. Leave the scheme out.');
  if (inputs.travel !== undefined && conditions.loads.length === 0)
    refuse('"travel" pushes the loads on, but this part has none. Give its fixture a larger displacement instead.');
  const preset = { ...inputs.preset, test: 'tension' as const, direction: 'z' as const };
  const plan = planLoad({ ...inputs, preset, boundary: 'specimen', platens: 'bonded', axis: 'z' }, whole);
  if (plan.settings.finite)
    refuse('A part is solved at small strain. Turn off finite strain, and use no hyperelastic material.');
  return plan;
}

/** Where the curve crosses the line of half its first slope. */
function limitLoadOf(travel: Travel[], springRate: number | null): number | null {
  const points = [{ displacement: 0, force: 0 }, ...travel];
  const gaps = points.map(({ displacement, force }) => force - ((springRate ?? 0) * displacement) / 2);
  const after = gaps.findIndex((gap) => gap < 0);
  // A first step that is already beyond it says nothing of where the curve bends.
  if (after < 2) return null;
  const share = gaps[after - 1] / (gaps[after - 1] - gaps[after]);
  return (1 - share) * points[after - 1].force + share * points[after].force;
}

function curveOf(
  { steps, elastic, works }: Pick<SolvedPath, 'steps' | 'elastic' | 'works'>,
  conditions: Conditions,
): Pick<YieldingPart, 'travel' | 'springRate' | 'limitLoad'> {
  const first = elastic && travelOf(elastic, works as PartWorks, conditions);
  const springRate = first && first.force / first.displacement;
  const travel = steps.map((step) => {
    const phases = step.phases.filter((phase) => phase !== null);
    return {
      ...travelOf(step, works as PartWorks, conditions),
      yielded:
        sum(phases.map(({ yielded, fraction }) => yielded * fraction)) / sum(phases.map(({ fraction }) => fraction)),
      maxPlasticStrain: Math.max(...phases.map(({ maxPlasticStrain }) => maxPlasticStrain)),
    };
  });
  return { travel, springRate, limitLoad: limitLoadOf(travel, springRate) };
}

/** Twice that at which the solid would yield on average, had it stayed elastic. */
function travelToLimit(held: HeldPart, works: PartWorks, given: Travel, last: Travel): number | undefined {
  const yieldStrain = yieldStrainOf(held.solids);
  if (yieldStrain === undefined) return undefined;
  const travel = Math.max(2 * last.displacement, (2 * given.displacement * yieldStrain) / usualStrain(works, held));
  return Number(travel.toPrecision(2));
}

function explainStop({ status, residual }: SolvedPath, travel: Travel[], isForced: boolean): string {
  const last = travel.at(-1);
  const stopped = `The part did not converge ${last ? `beyond ${formatForce(last.force, 3)}, which is ${formatNumber(last.factor, 3)} times its given load` : 'in its first step'}.`;
  return isForced
    ? `${stopped} The load ${status === 'runaway' ? 'is' : 'is probably'} beyond the limit load, so the part collapses. Give a "travel" to push it through that load.`
    : `${stopped} The residual stayed at ${formatNumber(residual ?? NaN, 2)}. Raise maxIterations or the tolerance, or give the solid some hardening.`;
}

async function warningsOf(
  { travel, grid, limitLoad, springRate }: YieldingPart,
  { specimen, solids, solid }: HeldPart,
  context: StudyContext,
): Promise<string[]> {
  const { displacement, force, maxPlasticStrain } = travel[travel.length - 1];
  const length = Math.max(...axes.map((axis) => specimen.size[axis] * specimen.spacing[axis]));
  const loose = solid.value.looseVoxels / (solid.value.voxels + solid.value.looseVoxels);
  const thin = await describeThinCrack(context);
  return [
    yieldStrainOf(solids) === undefined &&
      'No material has a yield stress, so the curve is a straight line, however high the load.',
    limitLoad === null &&
      displacement * (springRate ?? 0) > 2 * force &&
      'The first step is already beyond the limit load. Take more steps, or less travel.',
    displacement > 0.05 * length &&
      `The part moves by ${formatLength(displacement, 'mm', 2)}, but its change of shape was taken as small, so nothing necks or buckles.`,
    maxPlasticStrain > 0.2 &&
      `The plastic strain reaches ${formatPercent(maxPlasticStrain, 2)}, but nothing tears in this study. Study crack growth with the ductile model.`,
    loose > 0.01 &&
      `${formatPercent(loose)} of the solid is not joined to the fixtures and was left out. If it belongs to the part, check the threshold.`,
    product(grid.cells) < product(grid.voxels) &&
      'The part was solved in boxels, which are too strong where a wall is under three of them thick. Compare with smaller ones.',
    thin !== undefined && `${thin} The part may tear there long before it yields.`,
  ].filter((warning) => warning !== false);
}

/** A force on an edge or a corner makes those voxels flow by themselves. */
async function loadPlaceWarnings(
  { field, limitLoad, grid }: YieldingPart,
  { loads }: Conditions,
  { spacing }: SpecimenSpec,
  context: StudyContext,
): Promise<string[]> {
  const voxel = limitLoad === null ? undefined : field?.hotSpots.at(0)?.voxel;
  const reach = Math.max(...spacing) * Math.max(...grid.boxel);
  const spread = loads.filter(({ force, torque }) => force ?? torque);
  const region = voxel && (await regionNear(voxel, reach, spread, context));
  if (!region) return [];
  return [
    `The part flows most at "${region}", where its load is brought in, so the limit load may be that of this place alone. Make the region larger, or move it with a fixture instead.`,
  ];
}

export async function yieldPart(
  inputs: LoadInputs,
  conditions: Conditions,
  context: StudyContext,
): Promise<Outcome<YieldingPart>> {
  const held = await holdPart(conditions, context);
  const { specimen, solids } = held;
  const { cells, boxel, settings } = planPart(inputs, conditions, specimen);
  const gauge = gaugeOf([{ strain: { [voigtNames[mainAxisOf(conditions)]]: 1 }, steps: 1, time: 1 }]);
  const trials = new FailureTrials(yieldTest({ specimen, solids, cells, settings, gauge, reach: 0.02 }), context);
  const isCalibrated = wantsCalibration(specimen, cells);
  const calibration = isCalibrated ? await calibrateFailure(trials) : undefined;
  const grading = isCalibrated ? poreGrading(solids, [0, 1, 2], calibration?.exponents ?? volumeAverage) : undefined;
  const works = await elasticWorks(held, conditions, cells, context, grading);
  const given = travelOf({ strain: [1, 1], stress: [1, 1] }, works, conditions);
  const { part, identity } = partOnCells(held, conditions);
  const { steps, time } = inputs.preset;
  const model: LoadModel = {
    ...{ ...settings, grading, part, grid: { ...held.model.grid, cells } },
    laws: solids.flatMap(({ material }) => engineLawOf(material) ?? []),
    path: [
      partSegment((inputs.travel ?? given.displacement) / given.displacement, steps, time, inputs.travel !== undefined),
    ],
  };
  const kept = await solvePath(
    {
      model,
      volumeKey: held.solid.key,
      partKey: identity,
      savedSteps: inputs.savedSteps,
      chartOf: (solved) => travelChart(solved.map((step) => travelOf(step, works, conditions))),
    },
    context,
  );
  const [{ status, seconds, residual, saved }, curve] = [kept.value, curveOf(kept.value, conditions)];
  const iterations = kept.value.steps.map((step) => step.iterations);
  if (status !== 'converged') {
    const warnings = [explainStop(kept.value, curve.travel, works.loaded > 0 && inputs.travel === undefined)];
    const reached = { result: curve, blocks: [{ ...travelChart(curve.travel), title: 'The curve so far' }] };
    return { status: 'not-converged', seconds, iterations, warnings, residuals: [residual], reached };
  }
  const coarser = async (): Promise<number | null> => {
    const grid = { ...model.grid, cells: cellsOf(cells, [2, 2, 2]) };
    const { value } = await context.solve('coarser-part', [kept.key], async () => {
      context.report({ task: 'Estimating the effect of the grid' });
      // Coarse cells are stronger, and might not get there under the same load.
      const path = [
        partSegment((1.2 * (curve.travel.at(-1)?.displacement ?? 0)) / given.displacement, steps, time, true),
      ];
      const job = { ...model, grid, path, laws: lawsToSolve(model), snapshots: {} };
      const solved = await context.engine.run('load', job).catch(nullIfRefused);
      return solved && curveOf(solved, conditions).limitLoad;
    });
    return value;
  };
  const [last, { limitLoad, springRate }] = [curve.travel[curve.travel.length - 1], curve];
  const fields = loadFields(kept, model, curve.travel, specimen);
  const names = solids.map(({ name }) => name);
  const field = fields && (await describeField(fields, names, specimen, context));
  const [axis, flowing] = [mainAxisOf(conditions), field?.hotSpots.at(0)?.voxel];
  const result: YieldingPart = {
    ...{ isPart: true, ...curve, iterations, savedSteps: saved, calibration: recordOf(calibration) },
    peakLoad: Math.max(...curve.travel.map(({ force }) => force)),
    permanentSet: springRate && (last.yielded > 0 ? Math.max(0, last.displacement - last.force / springRate) : 0),
    suggestedTravel: limitLoad === null && works.loaded > 0 ? travelToLimit(held, works, given, last) : undefined,
    grid: { voxels: specimen.size, boxel, cells },
    field,
    errorBudget:
      limitLoad === null || inputs.errorBudget === false
        ? null
        : budgetOfPart({ name: 'limitLoad', value: limitLoad }, await coarser(), {
            calibration,
            measure: loadMeasures.yield,
            section: await sectionPart(specimen, { axis, layer: flowing?.[axis] ?? specimen.size[axis] >> 1 }, context),
          }),
  };
  return {
    status: 'ok',
    seconds: seconds + trials.seconds,
    warnings: [
      ...(await warningsOf(result, held, context)),
      ...(await loadPlaceWarnings(result, conditions, specimen, context)),
      ...resultantWarnings(works, conditions, Math.max(...curve.travel.map(({ factor }) => factor))),
    ],
    result,
    fields,
  };
}
