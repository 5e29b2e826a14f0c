import * as z from 'zod';
import { axisNames } from '../../../common/geometry';
import { count, index, label, positive, quantity } from '../../../common/inputs';
import { checkInputs, historyInputs } from '../../shared/fast/inputs';
import { choice, loadInputs, schemeNames } from '../../shared/load/inputs';

export const methodNames = { nonuniform: 'Nonuniform', piecewise: 'Piecewise uniform', uniform: 'Uniform' };

const cutsAlong = (axis: string): z.ZodOptional<z.ZodArray<z.ZodInt>> =>
  z
    .array(count)
    .optional()
    .meta(label(axis, `The voxels along ${axis}, from 0, at which a new block starts.`));

export const reducedInputs = z.strictObject({
  method: choice(
    methodNames,
    'nonuniform',
    [
      'Method',
      'The inelastic strain is a sum of modes in each subset (nonuniform), constant in each subset (piecewise), or constant in each phase (uniform).',
    ],
    { advanced: false },
  ),
  modes: choice({ learned: 'Learned from the scan', linear: 'Linear' }, 'learned', [
    'Modes',
    'Of the nonuniform method: the strains of elastic solves with softened phases, or linear functions of the position.',
  ]),
  subsets: count
    .max(400)
    .optional()
    .meta(
      label(
        'Subsets',
        'At most this many in each phase that is not elastic. More are more exact, and slower to train. By default 1 with learned modes (4 in a single slice), 9 blocks with linear ones, and 32 clusters for the piecewise method.',
        { advanced: true, placeholder: 'Automatic' },
      ),
    ),
  cuts: z
    .strictObject(Object.fromEntries(axisNames.map((axis) => [axis, cutsAlong(axis)])))
    .optional()
    .meta(label('Cuts', 'Blocks of your own, in place of the automatic subsets.', { hidden: true })),
  ...historyInputs,
  slice: loadInputs.shape.slice,
  savedSteps: index
    .max(1000)
    .optional()
    .meta(
      label(
        'Steps with fields',
        'Each takes one elastic solve. By default up to 40 on a small scan, and 1 on a large one.',
        {
          advanced: true,
          placeholder: 'Automatic',
        },
      ),
    ),
  scheme: choice({ hourglass: schemeNames.hourglass, rotated: schemeNames.rotated }, 'hourglass', [
    'Scheme',
    'Of the elastic solves, and of the full-field check.',
  ]),
  hourglass: quantity('fraction', positive)
    .optional()
    .meta(
      label(
        'Hourglass share',
        'Of the elastic hourglass stiffness, in the phases that flow. By default 0.02 with learned modes, and otherwise 1.',
        { advanced: true, placeholder: 'Automatic' },
      ),
    ),
  tolerance: quantity('number', (value) =>
    value >= 1e-6 && value < 1 ? undefined : `It must lie between 1e-6 and 1, but is ${value}.`,
  )
    .prefault(1e-4)
    .meta(
      label('Tolerance', 'The unbalanced stress at which an elastic solve ends, over the applied one.', {
        advanced: true,
      }),
    ),
  ...checkInputs,
});

export type ReducedInputs = z.output<typeof reducedInputs>;
