// The parameters of whichever model a study names.
import { InputError } from '../../../common/errors';
import type { Solid } from '../../shared/failure/plain-model';
import { groupByName } from '../../shared/phase-parts';
import { ductile } from './ductile';
import type { FractureInputs } from './inputs';
import { decohesion, gradientDamage, phaseField, type Parameters, type Scales } from './models';

const models = { 'phase-field': phaseField, ductile, 'gradient-damage': gradientDamage, decohesion };

export function parametersOf(inputs: FractureInputs, solids: Solid[], scales: Scales): Parameters {
  if (inputs.interfaces?.length && inputs.model !== 'decohesion')
    throw new InputError(
      'unused-interfaces',
      'Only the model decohesion uses "interfaces". Choose it, or remove them.',
    );
  if (inputs.length === 0 && (inputs.model === 'phase-field' || inputs.model === 'ductile'))
    throw new InputError('no-length', 'A phase field needs a length above 0. Leave it out to have it chosen.');
  const { resolved, warnings, ...rest } = models[inputs.model](inputs, solids, scales);
  const once = inputs.model === 'decohesion' ? resolved : groupByName(resolved).map(([first]) => first);
  const unused = inputs.failureStrain !== undefined && inputs.model !== 'ductile';
  return {
    ...rest,
    resolved: once,
    warnings: [...new Set(warnings), ...(unused ? ['Only the model ductile uses the failure strain.'] : [])],
  };
}
