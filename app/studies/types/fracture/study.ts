import { InputError } from '../../../common/errors';
import { findCrossings } from '../../core/crossings';
import type { Study } from '../../core/study';
import { specInZone } from '../../shared/failure/zone';
import { conditionsIn } from '../../shared/part/inputs';
import { fractureDigest } from './digest';
import { fractureInputs } from './inputs';
import { crackPart, planPart } from './part';
import { planFracture } from './plan';
import { presentFracture } from './present';
import type { FractureResult } from './result';
import { crackSpecimen } from './specimen';
import { crackTwoScales, planTwoScales } from './two-scales';

export const fracture: Study<typeof fractureInputs, FractureResult> = {
  type: 'fracture',
  title: 'Crack growth',
  question: 'Where does it break, and at what load?',
  summary:
    'The breaking load of a specimen or a part, and the crack in 3D as it grows: brittle, ductile or along boundaries.',
  inputs: fractureInputs,
  isShared: true,

  plan(inputs, spec) {
    const [conditions, hasTwoScales] = [conditionsIn(inputs), inputs.microstructure?.project !== undefined];
    if (conditions) return (hasTwoScales ? planTwoScales : planPart)(inputs, conditions, spec);
    if (hasTwoScales)
      throw new InputError('two-scales', 'Only a part is made of a microstructure. Give the study fixtures and loads.');
    return planFracture(inputs, specInZone(spec, inputs.zone));
  },

  run(inputs, context) {
    const [conditions, project] = [conditionsIn(inputs), inputs.microstructure?.project];
    if (!conditions) return crackSpecimen(inputs, context);
    return project === undefined
      ? crackPart(inputs, conditions, context)
      : crackTwoScales(inputs, conditions, project, context);
  },

  async relate(outcome, all, { engine }) {
    const crack = outcome.status === 'ok' ? outcome.fields?.surface : undefined;
    return crack ? { crossings: await findCrossings(crack, all, engine) } : {};
  },

  present: presentFracture,
  digest: fractureDigest,
};
