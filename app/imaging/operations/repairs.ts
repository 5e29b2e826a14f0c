// The operations that replace what is no measurement.
import * as z from 'zod';
import { formatNumber } from '../../common/format';
import { label, positive, quantity } from '../../common/inputs';
import { defineOperation } from './operation';

export const padding = defineOperation({
  schema: z
    .strictObject({
      op: z.literal('padding'),
      value: quantity('grey')
        .optional()
        .meta(
          label('Padding', 'Its grey value. Left out, it is whatever is not a finite number.', {
            placeholder: 'Not a number',
          }),
        ),
      fill: quantity('grey')
        .prefault(0)
        .meta(label('Becomes', 'The grey value that it gets, usually that of the air.')),
    })
    .meta(label('Padding', 'Replaces the constant that stands outside the reconstruction circle.')),
  describe: ({ value, fill }) =>
    `padding of ${value === undefined ? 'non-finite values' : formatNumber(value, 6)} replaced by ${formatNumber(fill, 6)}`,
  filter: ({ value = null, fill }) => ({ kind: 'padding', value, fill }),
});

export const outliers = defineOperation({
  schema: z
    .strictObject({
      op: z.literal('outliers'),
      step: quantity('grey', positive)
        .prefault(10_000)
        .meta(label('Step', 'The least by which the grey value of such a voxel differs from those beside it.')),
    })
    .meta(label('Hot voxels', 'Gives single hot or dead voxels the median of their neighbours.')),
  describe: ({ step }) => `removal of single voxels that stand out by over ${formatNumber(step, 6)}`,
  filter: ({ step }) => ({ kind: 'outliers', step }),
});
