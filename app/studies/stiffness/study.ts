import { formatNumber } from '../../common/format';
import { engineeringConstants, type EngineeringConstants } from '../../mechanics/engineering-constants';
import { invertModuli, type Rows } from '../../mechanics/tensors';
import { homogenise, type SolveRecord } from '../linear/homogenise';
import { linearInputs } from '../linear/inputs';
import { elasticity } from '../linear/physics';
import { planLinear } from '../linear/plan';
import type { Study } from '../study';
import { checkLoad, describeDirection, loadLabel, loadSchema, meanLoad } from './load';
import { presentStiffness } from './present';
import { evaluateLoad, type LoadResult } from './stress-field';

export interface StiffnessResult extends SolveRecord {
  stiffness: Rows;
  engineering: EngineeringConstants;
  /** Null where the specimen cannot carry the load. */
  load: LoadResult | null;
}

const inputs = linearInputs.extend({ load: loadSchema.prefault({}).meta(loadLabel) });

export const stiffness: Study<typeof inputs, StiffnessResult> = {
  type: 'stiffness',
  title: 'Stiffness and stress',
  question: 'How stiff is it, and where is it stressed most?',
  summary: 'Moduli in every direction, and the stress field, hot spots and safety factor under a load.',
  inputs,
  plan(settings, outline) {
    checkLoad(settings.load, outline);
    return planLinear(elasticity, settings, outline);
  },
  async run(settings, context) {
    const outcome = await homogenise(elasticity, settings, context);
    if (outcome.status !== 'ok') return outcome;
    const { moduli, record } = outcome.result;
    const compliance = invertModuli(moduli);
    const mean = meanLoad(settings.load, compliance, context.specimen);
    const loaded = mean && (await evaluateLoad(mean, outcome.result, context));
    const warnings = [...outcome.warnings];
    const safety = loaded?.load.safetyFactor?.nearPeak ?? Infinity;
    if (!loaded) {
      const where = settings.load.direction ? describeDirection(settings.load.direction) : 'along any axis';
      warnings.push(
        `The specimen carries no load ${where}, so there is no stress field.${settings.load.direction ? ' Choose another direction for the load.' : ''}`,
      );
    } else if (safety >= 1 && safety < 1.5) {
      warnings.push(
        `The safety factor of ${formatNumber(safety, 3)} is within the usual errors of the scan and the material values. Do not count on it.`,
      );
    } else if (safety < 1) {
      warnings.push(
        `Parts of the solid yield from ${formatNumber(safety, 2)} times this load on. The field is elastic, so it overstates the stress there.`,
      );
    }
    const result = {
      stiffness: moduli,
      engineering: engineeringConstants(moduli, compliance),
      load: loaded?.load ?? null,
      ...record,
    };
    return { ...outcome, warnings, result, fields: loaded?.fields };
  },
  present: presentStiffness,
};
