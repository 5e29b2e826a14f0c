// The record that a recipe keeps of the choices that were made for it, so that they can be made again.
import * as z from 'zod';
import { emptyPhases, holderChoices, methodChoices, specimenShapes } from '../common/doubts';
import { label } from '../common/inputs';
import { operationSchema } from '../imaging/prepare';

const fingerprint = (title: string, description: string): z.ZodString => z.string().meta(label(title, description));

export const answersSchema = z.strictObject({
  empty: z.enum(emptyPhases).optional().meta(label('Empty phase', 'Which phase is air and pores.')),
  specimen: z.enum(specimenShapes).optional().meta(label('Specimen', 'What kind of specimen the scan holds.')),
  holder: z.enum(holderChoices).optional().meta(label('Holder', 'What becomes of a tube or a mount.')),
  method: z
    .enum(methodChoices)
    .optional()
    .meta(label('Method', 'Local contrast, or one threshold for the whole scan.')),
});

export const chosenSchema = z.strictObject({
  scan: fingerprint('Scan', 'Stands for the voxels that were read.'),
  prepared: fingerprint('Prepared scan', 'Stands for the voxels that the choices were made on.'),
  choices: fingerprint(
    'Choices',
    'Stands for the model, specimen and method that were chosen, to tell whether you have changed them.',
  ),
  prepare: z
    .array(operationSchema)
    .prefault([])
    .meta(label('Operations', 'Those under "prepare" that were chosen.', { hidden: true })),
  answers: answersSchema
    .prefault({})
    .meta(label('Answers', 'What you have said of the scan. It holds when the choices are made again.')),
  accepted: z
    .array(z.string())
    .prefault([])
    .meta(label('Accepted doubts', 'The codes of the doubts that you have checked and dismissed.')),
});
