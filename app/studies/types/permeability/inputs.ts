import * as z from 'zod';
import { axisNames } from '../../../common/geometry';
import { between, count, label, name, quantity } from '../../../common/inputs';
import { budgetInputs } from '../../shared/linear/inputs';

export const permeabilityInputs = z.strictObject({
  boundary: z
    .enum(['periodic', 'mirror', 'specimen'])
    .optional()
    .meta(
      label(
        'Boundary',
        'Periodic and mirror give the permeability of the material in all directions. Specimen tests it along one axis, in a sleeve that seals its sides. Left out, it is periodic if opposite faces match, and else mirror.',
        { placeholder: 'Automatic', choices: { periodic: 'Periodic', mirror: 'Mirror', specimen: 'Specimen test' } },
      ),
    ),
  axis: z
    .enum(axisNames)
    .prefault('z')
    .meta(
      label(
        'Flow direction',
        'The axis of a specimen test. With the other boundaries, it is the flow that is shown first.',
        {
          choices: { x: 'Along x', y: 'Along y', z: 'Along z' },
        },
      ),
    ),
  phase: name.optional().meta(
    label('Fluid phase', 'The name of the phase that the fluid flows through.', {
      advanced: true,
      placeholder: 'The pores',
    }),
  ),
  tolerance: quantity('number', between(1e-4, 0.1))
    .prefault(0.001)
    .meta(
      label(
        'Tolerance',
        'The relative residual at which to stop. The permeability along the flow has about its square as an error.',
        {
          advanced: true,
        },
      ),
    ),
  maxIterations: count
    .prefault(3000)
    .meta(label('Iteration limit', 'For each direction. A solve that reaches it has no result.', { advanced: true })),
  ...budgetInputs,
});

export type PermeabilityInputs = z.output<typeof permeabilityInputs>;
