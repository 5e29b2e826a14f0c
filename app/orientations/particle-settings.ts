// How touching particles are told apart, for the study that measures them and for grains that take their outlines.
import * as z from 'zod';
import { between, label, quantity, triple } from '../common/inputs';

export const splitInputs = {
  sensitivity: quantity('number', between(0, 1))
    .prefault(0.5)
    .meta(
      label(
        'Sensitivity',
        'From 0 to 1: how slight a neck still parts two particles. Raise it if particles stay joined, and lower it if they fall to pieces.',
      ),
    ),
  edits: z
    .array(
      z.strictObject({
        op: z
          .enum(['split', 'merge'])
          .meta(
            label(
              'Correction',
              '"split" cuts the particle through its neck there, and "merge" joins it with the neighbour nearest to there.',
            ),
          ),
        at: triple(quantity('length')).meta(
          label('Position', 'A place in the particle, or at most two voxels beside it.'),
        ),
      }),
    )
    .max(1000)
    .prefault([])
    .meta(label('Corrections', 'Particles to split or to merge by hand, in this order.', { ownControls: true })),
};

export type SplitSettings = z.output<z.ZodObject<typeof splitInputs>>;
