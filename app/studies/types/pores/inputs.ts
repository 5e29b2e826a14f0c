import * as z from 'zod';
import { axisNames } from '../../../common/geometry';
import { count, label, name, positive, quantity } from '../../../common/inputs';
import { pointSchema } from '../../../imaging/model/settings';
import { regionName } from '../../../imaging/regions/settings';
import { budgetInputs, linearInputs } from '../../shared/linear/inputs';

const limits = z.strictObject({
  diameter: quantity('length', positive)
    .optional()
    .meta(label('Largest pore allowed', 'As the diameter of a ball of its volume.', { placeholder: 'No limit' })),
  porosity: quantity('fraction', (value, given) =>
    value >= 0 && value <= 1 ? undefined : `It must lie between 0 and 100 %, but is ${given}.`,
  )
    .optional()
    .meta(label('Porosity allowed', 'Open and closed pores together, as in 0.5 %.', { placeholder: 'No limit' })),
});

export const poreInputs = z.strictObject({
  phase: name.optional().meta(
    label('Phase', 'The name of the phase to measure, such as an inclusion. Left out, it is the empty one.', {
      placeholder: 'The pores',
    }),
  ),
  region: regionName,
  direction: z
    .enum(axisNames)
    .prefault('z')
    .meta(
      label('Load direction', 'For √area and the ranking.', { choices: { x: 'Along x', y: 'Along y', z: 'Along z' } }),
    ),
  effect: z
    .boolean()
    .prefault(false)
    .meta(
      label(
        'Rank by effect',
        "Solves for the stiffness, and gives each pore's stress concentration and share of the lost stiffness.",
      ),
    ),
  fill: z
    .array(count)
    .optional()
    .meta(
      label('What if filled', 'Numbers of pores, as in 1; 4. It solves again without them, and ranks the pores too.', {
        placeholder: 'Pore numbers',
      }),
    ),
  fillAt: z
    .array(pointSchema)
    .optional()
    .meta(
      label(
        'What if filled, by place',
        'Points inside the pores to fill. Unlike their numbers, these hold when the segmentation changes.',
        { hidden: true },
      ),
    ),
  limits: limits.prefault({}).meta(label('Limits', 'For pass or fail.')),
  connectivity: z
    .enum(['corners', 'faces'])
    .prefault('corners')
    .meta(
      label('Connectivity', 'What two voxels must share to be one pore.', {
        advanced: true,
        choices: { corners: 'A face, edge or corner (26)', faces: 'A face (6)' },
      }),
    ),
  averagingLength: quantity('length', positive)
    .optional()
    .meta(
      label(
        'Averaging length',
        "The diameter of the ball on a pore's wall over which stress is averaged. By default three voxels.",
        { advanced: true, placeholder: '3 voxels' },
      ),
    ),
  mapWindow: quantity('length', positive)
    .optional()
    .meta(
      label(
        'Map window',
        'The edge of the cube over which the local porosity is averaged. By default a fifth of the scan.',
        { advanced: true, placeholder: 'Automatic' },
      ),
    ),
  ...linearInputs.shape,
  ...budgetInputs,
});

export type PoreInputs = z.output<typeof poreInputs>;
