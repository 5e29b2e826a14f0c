import { InputError } from '../../../common/errors';
import type { Study } from '../../core/study';
import { specInZone } from '../../shared/failure/zone';
import { loadDigest } from '../../shared/load/digest';
import { loadInputs } from '../../shared/load/inputs';
import { planLoad } from '../../shared/load/plan';
import { checkPoint, historyAtPoint } from '../../shared/load/point-history';
import { presentLoad } from '../../shared/load/present';
import type { LoadResult } from '../../shared/load/result';
import { runLoadHistory } from '../../shared/load/run';
import { conditionsIn } from '../../shared/part/inputs';
import { planPart, yieldPart, type YieldingPart } from './part';
import { presentYieldingPart, yieldingPartDigest } from './present-part';

export const load: Study<typeof loadInputs, LoadResult | YieldingPart> = {
  type: 'load',
  title: 'Stress–strain curve',
  question: 'When does it yield?',
  summary:
    'Tension, compression, shear, cycles or creep, or a part under its loads, with the plastic strain at each step.',
  inputs: loadInputs,
  isShared: true,

  plan(inputs, spec) {
    const conditions = conditionsIn(inputs);
    if (conditions) return planPart(inputs, conditions, spec);
    if (inputs.travel !== undefined)
      throw new InputError('bad-load', 'Only a part has a "travel". Give it fixtures and loads, or leave that out.');
    checkPoint(inputs);
    return planLoad(inputs, specInZone(spec, inputs.zone));
  },

  async run(inputs, context) {
    const conditions = conditionsIn(inputs);
    if (conditions) return yieldPart(inputs, conditions, context);
    const history = await historyAtPoint(inputs, context);
    const outcome = await runLoadHistory({ ...inputs, path: history?.path ?? inputs.path }, context);
    return outcome.status === 'ok' ? { ...outcome, result: { ...outcome.result, point: history?.point } } : outcome;
  },

  present: (result) => ('isPart' in result ? presentYieldingPart(result) : presentLoad(result)),
  digest: {
    measures: (result) => ('isPart' in result ? yieldingPartDigest.measures(result) : loadDigest.measures(result)),
    method: (result) => ('isPart' in result ? yieldingPartDigest.method(result) : loadDigest.method(result)),
  },
};
