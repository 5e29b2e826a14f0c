import * as z from 'zod';
import { label } from '../common/inputs';

const sweepSchema = z.strictObject({
  key: z
    .string()
    .min(1)
    .meta(
      label(
        'Input',
        'Keys of this project, joined by dots, as in phases.metal.material.young. An entry of a list goes by its name, its id or its position from 0.',
      ),
    ),
  values: z.array(z.unknown()).min(1).meta(label('Values', 'Each is run in turn.')),
});

export const batchSchema = z.strictObject({
  scans: z
    .array(z.string().min(1))
    .nullish()
    .meta(label('Scans', "Files or folders of slices, relative to the project. Left out, the project's own scan.")),
  chooseAnew: z
    .boolean()
    .optional()
    .meta(
      label(
        'Choose anew',
        "Reads each scan by itself, as a new one is read. Otherwise all get the project's grey levels or thresholds.",
      ),
    ),
  sweep: z.array(sweepSchema).nullish().meta(label('Sweep', 'Inputs to vary. Several give every combination.')),
});

export type BatchSettings = z.output<typeof batchSchema>;
