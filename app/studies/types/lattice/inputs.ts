import * as z from 'zod';
import { label, quantity } from '../../../common/inputs';
import { shiftSchema, turnSchema } from '../../../scans/designs/placement';
import { designLabel, designSchema } from '../../../scans/designs/settings';
import { linearInputs } from '../../shared/linear/inputs';
import { loadLabel, loadSchema } from '../../shared/stress/mean-load';

export const latticeInputs = z.strictObject({
  design: designSchema.prefault({}).meta(designLabel('What the scanned part should have been.')),
  mechanics: z
    .boolean()
    .prefault(true)
    .meta(label('Stiffness and stress', 'Solves both the part and its design. Without it, only shapes are compared.')),
  load: loadSchema
    .prefault({})
    .meta({ ...loadLabel, description: "In the design's axes. The part bears the same stress as the design." }),
  alignment: z
    .enum(['automatic', 'refine', 'manual'])
    .prefault('automatic')
    .meta(
      label(
        'Alignment',
        'Automatic finds the pose, and then corrects it by the turn and shift. Refine starts from them. Manual takes them as they are.',
        { advanced: true, choices: { automatic: 'Automatic', refine: 'Refine my pose', manual: 'Manual' } },
      ),
    ),
  turn: turnSchema.meta(label('Turn', 'Of the design, in degrees: about x, then y, then z.', { advanced: true })),
  shift: shiftSchema.meta(label('Shift', "Of the design's centre from the scan's, in mm.", { advanced: true })),
  buildDirection: z
    .enum(['x', 'y', 'z'])
    .prefault('z')
    .meta(label('Build direction', "The design's axis that pointed up in the printer.", { advanced: true })),
  thinBelow: quantity('fraction', (value, asGiven) =>
    value > 0 && value <= 1 ? undefined : `It must lie between 0 and 100 %, but is ${asGiven}.`,
  )
    .prefault(0.75)
    .meta(
      label('Thin below', 'A strut is thin if its least diameter is below this share of the designed one.', {
        advanced: true,
      }),
    ),
  ...linearInputs.shape,
});

export type LatticeInputs = z.output<typeof latticeInputs>;
