import type * as z from 'zod';
import type { Axis } from '../../../common/geometry';
import { engineeringConstants } from '../../../mechanics/engineering-constants';
import { invertModuli } from '../../../mechanics/tensors';
import type { Study, StudyContext } from '../../core/study';
import { mixtureOf } from '../../shared/linear/bounds';
import { gaugeOfTest } from '../../shared/linear/coupon';
import { homogenise, type Homogenised } from '../../shared/linear/homogenise';
import { moduliInputs } from '../../shared/linear/inputs';
import { elasticity } from '../../shared/linear/physics';
import { planLinear } from '../../shared/linear/plan';
import { specimenFor } from '../../shared/linear/whole-specimen';
import { budgetOfModuli } from '../../shared/moduli-budget/moduli';
import {
  checkLoad,
  describeDirection,
  loadLabel,
  loadSchema,
  meanLoad,
  type LoadSettings,
} from '../../shared/stress/mean-load';
import { peakInputs, refinePeaks } from '../../shared/stress/peak';
import { safetyWarnings } from '../../shared/stress/safety';
import { evaluateLoad, type LoadResult } from '../../shared/stress/stress-field';
import { stiffnessDigest } from './digest';
import { elasticTestOf } from './elastic-test';
import { certifiedModulus, presentStiffness } from './present';
import type { SpecimenStiffness, StiffnessResult } from './result';
import { looseGrainWarnings } from '../../shared/particles/loose-grains';

const inputs = moduliInputs.extend({ load: loadSchema.prefault({}).meta(loadLabel), ...peakInputs });

function testResult({ moduli, specimen }: Homogenised, axis: Axis, load: LoadResult | undefined): SpecimenStiffness {
  const { area, length, plates } = gaugeOfTest(specimen, axis);
  const isKnown = load && specimen.lengthUnit === 'mm';
  return {
    apparentModulus: moduli[axis][axis],
    area,
    length,
    plates,
    springRate: specimen.lengthUnit === 'mm' ? (moduli[axis][axis] * area) / length : null,
    force: isKnown ? load.stress[axis] * area : null,
    displacement: isKnown ? load.strain[axis] * length : null,
  };
}

function loadWarnings(load: LoadResult | undefined, { direction }: LoadSettings): string[] {
  if (!load) {
    const where = direction ? describeDirection(direction) : 'along any axis';
    return [
      `The specimen carries no load ${where}, so there is no stress field.${direction ? ' Choose another direction.' : ''}`,
    ];
  }
  return safetyWarnings(load);
}

/** Other schemes have no smooth displacements to drive a sub-model with. */
async function withPeaks(
  loaded: Awaited<ReturnType<typeof evaluateLoad>>,
  { problem, specimen, solids, record }: Homogenised,
  { refinePeaks: isWanted, probes, hourglass = 1 }: z.output<typeof inputs>,
  context: StudyContext,
): Promise<{ load: LoadResult; warnings: string[] }> {
  if (!isWanted || record.scheme !== 'hex8' || hourglass === 0) return { load: loaded.load, warnings: [] };
  const request = { ...loaded, stress: loaded.load, probes, specimen, solids, hourglass, boundary: problem.boundary };
  const { stress, warnings } = await refinePeaks({ ...request, nameGrip: () => 'a bonded platen' }, context);
  return { load: { ...loaded.load, ...stress }, warnings };
}

export const stiffness: Study<typeof inputs, StiffnessResult> = {
  type: 'stiffness',
  title: 'Stiffness and stress',
  question: 'How stiff is it, and where is it stressed most?',
  summary: 'Moduli in every direction, and the stress field, hot spots and safety factor under a load.',
  inputs,
  isShared: true,
  elasticTest: elasticTestOf,
  plan(settings, spec) {
    checkLoad(settings.load, spec, settings.boundary === 'specimen' ? settings.axis : undefined);
    return planLinear(elasticity, settings, spec);
  },
  async run(settings, context) {
    const specimen = await specimenFor(settings, context);
    const outcome = await homogenise(elasticity, settings, specimen, context);
    if (outcome.status !== 'ok') return outcome;
    const solved = outcome.result;
    const [{ moduli, record }, { axis }] = [solved, solved.problem];
    const { budget, seconds } = await budgetOfModuli(solved, settings, context);
    const compliance = invertModuli(moduli);
    const named = axis === undefined ? settings.load : { ...settings.load, direction: settings.axis };
    const mean = meanLoad(named, compliance, specimen);
    const loaded = mean && (await evaluateLoad(mean, solved, context));
    const refined = loaded && (await withPeaks(loaded, solved, settings, context));
    const result = {
      ...(axis === undefined
        ? {
            stiffness: moduli,
            engineering: engineeringConstants(moduli, compliance),
            mixture: mixtureOf(elasticity, specimen, context.image),
          }
        : testResult(solved, axis, loaded?.load)),
      errorBudget: budget,
      load: refined?.load ?? null,
      ...record,
    };
    const warnings = [
      ...outcome.warnings,
      ...(await looseGrainWarnings(specimen, context)),
      ...loadWarnings(refined?.load, named),
      ...(refined?.warnings ?? []),
    ];
    return { status: 'ok', seconds: outcome.seconds + seconds, warnings, result, fields: loaded?.fields };
  },
  certified: certifiedModulus,
  present: presentStiffness,
  digest: stiffnessDigest,
};
