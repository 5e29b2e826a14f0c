import * as z from 'zod';
import { label, positive, quantity, triple } from '../common/inputs';

export function rising(least: number, most: number): z.ZodType<number[], (number | string)[]> {
  return z
    .array(quantity('grey'))
    .min(least)
    .max(most)
    .refine(
      (values) => values.every((value, position) => position === 0 || value > values[position - 1]),
      'The values must rise, with none repeated.',
    );
}

const classes = z.int().min(2).max(8).prefault(2).meta(label('Phases', 'How many peaks the histogram has.'));

export const strokesSchema = z.array(
  z.strictObject({
    label: z.int().min(0).max(15).meta(label('Label', 'The phase that the stroke lies in.')),
    points: z
      .array(triple(z.int()))
      .min(1)
      .meta(
        label(
          'Points',
          'The voxels that it covers, in the prepared scan. Those that a crop has left outside are passed over.',
        ),
      ),
  }),
);

export const segmentSchema = z.discriminatedUnion('method', [
  z
    .strictObject({
      method: z.literal('contrast'),
      leastContrast: quantity('fraction', (value, given) =>
        value >= 0.02 && value <= 0.5 ? undefined : `It must lie between 2 and 50 %, but is ${given}.`,
      )
        .prefault(0.1)
        .meta(
          label(
            'Faintest defect',
            'The share of the contrast between solid and air by which a small pore or a crack must stand out. Noise can raise it.',
            { advanced: true },
          ),
        ),
    })
    .meta(
      label(
        'Local contrast',
        "Follows the scan's model: it evens out cupping, finds faint defects, and gives each phase the volume that its grey values show.",
      ),
    ),
  z
    .strictObject({ method: z.literal('otsu'), classes })
    .meta(label("Otsu's method", 'The thresholds that separate the grey values best (Otsu 1979).')),
  z
    .strictObject({
      method: z.literal('threshold'),
      values: rising(1, 254).meta(
        label('Thresholds', 'A voxel above the first is label 1, above the second label 2, and so on.'),
      ),
    })
    .meta(label('Thresholds', 'Grey values that you choose.')),
  z
    .strictObject({ method: z.literal('iso50'), classes })
    .meta(label('ISO-50', 'Thresholds halfway between the peaks of the histogram.')),
  z
    .strictObject({
      method: z.literal('density'),
      density: quantity('fraction', positive).meta(
        label('Density', 'Of the specimen with its pores, as weighed; or its relative density.', { bare: true }),
      ),
      solidDensity: quantity('number', positive)
        .prefault(1)
        .meta(label('Solid density', 'Of the solid alone, in the same unit.')),
    })
    .refine(({ density, solidDensity }) => density < solidDensity, {
      path: ['density'],
      message: 'It must be less than the density of the solid. Give that first.',
    })
    .meta(label('Known density', 'The threshold at which the solid fraction meets a measured density.')),
  z
    .strictObject({
      method: z.literal('local'),
      window: z
        .int()
        .min(8)
        .max(1024)
        .prefault(32)
        .meta(label('Window', 'In voxels: larger than the pores, and smaller than the drift of the grey values.')),
    })
    .meta(label('Local threshold', 'Two phases, by a threshold that follows uneven brightness.')),
  z
    .strictObject({
      method: z.literal('watershed'),
      classes,
      levels: rising(2, 16)
        .optional()
        .meta(
          label('Levels', 'The typical grey value of each phase, in place of their number.', {
            advanced: true,
            placeholder: 'The peaks',
          }),
        ),
    })
    .meta(
      label('Watershed', 'Grows the phases from sure regions, so that edges get no false shell of a middle phase.'),
    ),
  z
    .strictObject({
      method: z.literal('classifier'),
      strokes: strokesSchema
        .prefault([])
        .meta(label('Strokes', 'Examples of each phase, as painted in the window.', { hidden: true })),
    })
    .meta(label('Painted examples', 'Learns the grey value and texture of each phase from a few brush strokes.')),
  z
    .strictObject({
      method: z.literal('labels'),
      path: z
        .string()
        .min(1)
        .optional()
        .meta(
          label(
            'Label file',
            'Labels made elsewhere, of the size of the prepared scan. By default the scan itself holds them.',
            { placeholder: 'The scan itself', file: true },
          ),
        ),
    })
    .meta(label('Stored labels', 'For a scan that is segmented already: each stored value is a label.')),
]);

export type SegmentSettings = z.output<typeof segmentSchema>;
export type SegmentInput = z.input<typeof segmentSchema>;
