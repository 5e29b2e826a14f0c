import { z } from 'zod';
import { label, quantity } from '../common/inputs';

const thresholds = z
  .array(quantity('number'))
  .min(1)
  .max(254)
  .refine((values) => values.every((value, position) => position === 0 || value > values[position - 1]), {
    message: 'The thresholds must rise, with none repeated.',
  })
  .meta(label('Thresholds', 'A voxel above the first is label 1, above the second label 2, and so on.'));

export const segmentSchema = z.discriminatedUnion('method', [
  z
    .strictObject({
      method: z.literal('otsu'),
      classes: z.int().min(2).max(8).prefault(2).meta(label('Phases', 'How many peaks the histogram has.')),
    })
    .meta(label("Otsu's method", 'The thresholds that separate the grey values best (Otsu 1979).')),
  z
    .strictObject({ method: z.literal('threshold'), values: thresholds })
    .meta(label('Thresholds', 'Grey values that you choose.')),
  z
    .strictObject({ method: z.literal('labels') })
    .meta(label('Stored labels', 'For a scan that is segmented already: each stored value is a label.')),
]);

export type SegmentSettings = z.output<typeof segmentSchema>;
export type SegmentInput = z.input<typeof segmentSchema>;
