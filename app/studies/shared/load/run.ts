// Follows a load history on the full field.
import type { Chart } from '../../../common/blocks';
import { axisNames, type Axis } from '../../../common/geometry';
import type { LoadModel, MeanState } from '../../../engine/protocol/load-jobs';
import { engineLawOf } from '../../../materials/engine-law';
import type { Outcome, Specimen, StudyContext } from '../../core/study';
import { gaugeOfTest } from '../linear/coupon';
import { specimenFor } from '../linear/whole-specimen';
import { gaugeOf, pointOf, type Gauge } from './curve';
import { describeField, loadFields } from './fields';
import { buildGrid } from './grid';
import type { LoadInputs } from './inputs';
import { alongside, readMeasured } from './measured';
import { planLoad, suitsMultigrid, type LoadPlan } from './plan';
import { curveChart, presentCurveSoFar } from './present';
import { describePath, overSection, type LoadResult } from './result';
import { solvePath } from './solve';
import { explainStop, loadWarnings } from './warnings';
import { storedUncalibrated } from '../earlier-release';
import { calibrateFailure, calibrationWarnings, recordOf, volumeAverage } from '../failure/calibration';
import { FailureTrials } from '../failure/trials';
import { specimenInZone, zoneAround } from '../failure/zone';
import { budgetOfCurve } from './budget';
import { doubleProduct, listed, loadedEntries } from './path';
import { poreGrading, wantsCalibration, yieldTest } from './trial';

/** The gauge's strain at the end of the first segment that loads. A prescribed stress gives only its sign. */
function firstReach({ path }: LoadPlan, { tensor }: Gauge): number {
  const reaches = path.map(
    ({ strain, stress, extension }) =>
      extension ?? (doubleProduct(listed(strain), tensor) || 1e-9 * Math.sign(doubleProduct(listed(stress), tensor))),
  );
  return reaches.find(Boolean) ?? 0;
}

export async function runLoadHistory(inputs: LoadInputs, context: StudyContext): Promise<Outcome<LoadResult>> {
  const { axis = 2 } = planLoad(inputs, await context.specimen()).settings.boundary;
  const whole = await specimenFor({ ...inputs, axis: axisNames[axis] }, context);
  const specimen = await specimenInZone(whole, inputs.zone, context);
  const isCalibrated = wantsCalibration(specimen, planLoad(inputs, specimen).cells);
  const bare = { ...inputs, errorBudget: false };
  const stored = isCalibrated
    ? await storedUncalibrated(context, (own) => followPath(bare, specimen, false, own))
    : undefined;
  return stored ?? followPath(inputs, specimen, isCalibrated, context);
}

async function followPath(
  inputs: LoadInputs,
  specimen: Specimen,
  isCalibrated: boolean,
  context: StudyContext,
): Promise<Outcome<LoadResult> & { isEarlier?: boolean }> {
  const plan = planLoad(inputs, specimen);
  const { axis = 2 } = plan.settings.boundary;
  const measured = inputs.measured === undefined ? undefined : await readMeasured(context.folder, inputs.measured);
  const solids = specimen.phases.filter(({ material }) => engineLawOf(material));
  const { grid, volumeKey } = await buildGrid(plan, specimen, solids, context);
  const [gauge, { cells, settings }] = [gaugeOf(plan.path), plan];
  const trials = new FailureTrials(
    yieldTest({ specimen, solids, cells, settings, gauge, reach: firstReach(plan, gauge) }),
    context,
  );
  const calibration = isCalibrated ? await calibrateFailure(trials) : undefined;
  const model: LoadModel = {
    ...plan.settings,
    grid,
    grading: isCalibrated
      ? poreGrading(solids, loadedEntries(plan.path), calibration?.exponents ?? volumeAverage)
      : undefined,
    multigrid: settings.scheme === 'hourglass' && suitsMultigrid(settings, cells, specimen),
    laws: solids.flatMap(({ material }) => engineLawOf(material) ?? []),
  };
  const chartOf = (steps: MeanState[]): Chart =>
    curveChart(
      gauge,
      steps.map((step) => overSection(step, plan)),
      model.finite,
    );
  const kept = await solvePath({ model, volumeKey, savedSteps: inputs.savedSteps, chartOf }, context);

  const { status, seconds, residual } = kept.value;
  const names = solids.map(({ name }) => name);
  const result = describePath(kept.value, names, gauge, { plan, inputs, voxels: specimen.size });
  if (inputs.boundary === 'specimen') {
    const { area, length } = Object.assign(result, gaugeOfTest(specimen, axis as Axis));
    const travel = result.steps.map(({ strain, stress }) => ({
      displacement: strain[axis] * length,
      force: stress[axis] * area,
    }));
    result.travel = specimen.lengthUnit === 'mm' ? travel : undefined;
  }
  const first = result.steps.at(0);
  result.measured = measured && alongside(measured, first ? pointOf(gauge, first)[0] : 0);
  if (status !== 'converged') {
    const { steps, iterations } = result;
    return {
      ...{ status: 'not-converged', seconds, iterations, warnings: [explainStop(kept.value, result, plan)] },
      residuals: [...steps.map((step) => step.residual), residual],
      reached: { result: { steps }, blocks: presentCurveSoFar(result) },
    };
  }
  const fields = loadFields(kept, model, gauge, specimen);
  result.field = fields && (await describeField(fields, names, specimen, context));
  result.calibration = recordOf(calibration);
  result.errorBudget = await budgetOfCurve(result, { trials, calibration }, inputs, context);
  result.zone = inputs.zone ? { from: specimen.from, size: specimen.size } : undefined;
  const band = result.field?.name === 'plastic-strain' ? result.field.hotSpots.at(0) : undefined;
  result.suggestedZone = band && zoneAround(band.voxel, specimen, cells);
  const warnings = [
    ...loadWarnings(result, plan, specimen, solids, isCalibrated),
    ...calibrationWarnings(result.calibration, isCalibrated, trials.test),
    ...(measured?.guesses ?? []),
  ];
  return {
    status: 'ok',
    seconds: seconds + trials.seconds,
    warnings,
    result,
    fields,
    isEarlier: !kept.value.isPresent,
  };
}
