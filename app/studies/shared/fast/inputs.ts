import * as z from 'zod';
import { count, label } from '../../../common/inputs';
import { alwaysOff, choice, loadInputs } from '../load/inputs';

const { preset, path, temperature, coarseStart } = loadInputs.shape;
const errorBudget = alwaysOff('Error budget');

/** The load history, as the `load` study takes it. */
export const historyInputs = { preset, path, temperature };

export const checkInputs = {
  check: z
    .boolean()
    .prefault(false)
    .meta(
      label(
        'Full-field check',
        'Also solves the same history on every voxel, and states the error. That takes minutes.',
      ),
    ),
  checkedSteps: count
    .prefault(100)
    .meta(label('Checked steps', 'The check ends with the segment that reaches this many steps.', { advanced: true })),
  boundary: choice({ periodic: 'Periodic', mirror: 'Mirrored' }, 'periodic', [
    'Boundary',
    'Of the solves on the voxels. Mirrored joins the scan to its reflections, at up to eight times the cost.',
  ]),
  errorBudget,
  coarseStart,
};

export type FastInputs = z.output<z.ZodObject<typeof historyInputs & typeof checkInputs>>;
