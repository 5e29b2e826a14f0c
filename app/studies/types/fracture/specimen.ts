// The crack of a specimen under a mean strain or stress.
import { product } from '../../../common/geometry';
import type { Outcome, Specimen, StudyContext } from '../../core/study';
import { storedUncalibrated } from '../../shared/earlier-release';
import { budgetOfFailure } from '../../shared/failure/budget';
import { calibrateFailure, calibrationWarnings, recordOf, volumeAverage } from '../../shared/failure/calibration';
import { wantsGrading } from '../../shared/failure/graded-cells';
import { gridWarnings, solidsOf } from '../../shared/failure/plain-model';
import { FailureTrials } from '../../shared/failure/trials';
import { specimenInZone, zoneAround } from '../../shared/failure/zone';
import { gaugeOf } from '../../shared/load/curve';
import { loadedEntries } from '../../shared/load/path';
import { suitsMultigrid } from '../../shared/load/plan';
import { cellsOfSpecimen, inBoxels } from './cells';
import { gradingOf } from './graded';
import type { FractureInputs } from './inputs';
import { hasPeak, outcomeOf } from './outcome';
import { stepsPart, tearingChange } from './peak-error';
import { planFracture } from './plan';
import { peakOf, readingOf } from './reading';
import type { CrackedSpecimen, CrackRun } from './result';
import { solveFracture } from './solve';
import { crackTest, peakMeasure } from './trial';
import { faceWarnings, notchWarnings, starterWarnings } from './warnings';

/** Without `isGraded`, each boxel takes the phase that fills most of it. */
async function crackCells(
  inputs: FractureInputs,
  specimen: Specimen,
  isGraded: boolean,
  context: StudyContext,
): Promise<Outcome<CrackedSpecimen> & { isEarlier?: boolean }> {
  const plan = planFracture(inputs, specimen);
  const [{ cells, settings }, gauge] = [plan, gaugeOf(plan.path)];
  const cut = await cellsOfSpecimen(inputs, plan, specimen, isGraded ? specimen.size : cells, context);
  const trials = new FailureTrials(crackTest(inputs, plan, specimen), context);
  const calibration = isGraded ? await calibrateFailure(trials) : undefined;
  const grading = gradingOf(
    solidsOf(specimen),
    plan.resolved,
    loadedEntries(plan.path),
    calibration?.exponents ?? volumeAverage,
  );
  const job = { multigrid: inputs.model !== 'decohesion' && suitsMultigrid(settings, cells, specimen) };
  const kept = await solveFracture(
    await inBoxels(cut, cells, settings, grading, context),
    { job },
    (steps) => readingOf({ gauge, steps }),
    context,
  );
  const complete = (run: CrackRun): CrackedSpecimen => {
    const steps = run.steps.map((step, position) => ({
      strain: kept.value.steps[position].strain,
      stress: kept.value.steps[position].stress,
      ...step,
    }));
    const reading = readingOf({ gauge, steps });
    const [peakStrain, peakStress] = reading.points.at(peakOf(reading)) ?? [0, 0];
    return {
      ...{
        ...run,
        boundary: inputs.boundary,
        gauge,
        steps,
        peakStress,
        peakStrain,
        calibration: recordOf(calibration),
      },
      zone: inputs.zone ? { from: specimen.from, size: specimen.size } : undefined,
      suggestedZone: run.crack ? zoneAround(run.crack.origin.voxel, specimen, cells) : undefined,
    };
  };
  const outcome = await outcomeOf(
    kept,
    { inputs, plan, spec: specimen, periodic: inputs.boundary === 'periodic' },
    complete,
    context,
  );
  if (outcome.status !== 'ok') return outcome;
  const { result, fields } = outcome;
  if (hasPeak(result) && inputs.model !== 'decohesion') {
    const peak = Math.abs(result.peakStress);
    // The pieces have no notch, and take a plain pull.
    const isLikeTrials = !inputs.path && !inputs.notch && inputs.starter === 'none' && inputs.model !== 'ductile';
    const tearsWithGrid = plan.isGridBound && inputs.model === 'ductile';
    const request = {
      ...{
        trials,
        calibration,
        isGridBound: plan.isGridBound && !tearsWithGrid,
        tearingChange: tearsWithGrid ? tearingChange(readingOf(result)) : undefined,
        solver: stepsPart(readingOf(result), inputs.model),
        own: isLikeTrials ? [1, peak] : undefined,
      },
      results: [{ name: 'peakStress', value: peak, measure: peakMeasure }],
      leftOut: `the material constants, ${inputs.notch ? 'the shape of the notch, ' : ''}and flaws finer than a voxel`,
    };
    result.errorBudget = await budgetOfFailure(request, inputs, context);
  }
  const warnings = [
    ...outcome.warnings,
    ...notchWarnings(plan, specimen),
    ...(await starterWarnings(inputs, plan, context)),
    ...(inputs.model === 'decohesion' ? [] : await faceWarnings(plan, fields?.surface, result.length)),
    ...gridWarnings(specimen, cells, isGraded),
    ...calibrationWarnings(result.calibration, isGraded, trials.test),
  ];
  return { ...outcome, seconds: outcome.seconds + trials.seconds, warnings, isEarlier: !kept.value.isPresent };
}

export async function crackSpecimen(inputs: FractureInputs, context: StudyContext): Promise<Outcome<CrackedSpecimen>> {
  const specimen = await specimenInZone(await context.specimen(), inputs.zone, context);
  const { cells, resolved } = planFracture(inputs, specimen);
  const hasStarter = inputs.starter !== 'none' && product(cells) < product(specimen.size);
  const isGraded =
    inputs.model !== 'decohesion' &&
    (hasStarter || wantsGrading(specimen, cells, gradingOf(solidsOf(specimen), resolved, [], volumeAverage)));
  const stored =
    isGraded && !hasStarter
      ? await storedUncalibrated(context, (own) => crackCells({ ...inputs, errorBudget: false }, specimen, false, own))
      : undefined;
  return stored ?? crackCells(inputs, specimen, isGraded, context);
}
