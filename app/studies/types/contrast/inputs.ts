import * as z from 'zod';
import { count, label, name, positive, quantity } from '../../../common/inputs';
import { linearInputs, propertyInputs, schemeInputs, schemeNames } from '../../shared/linear/inputs';
import { schemes, titlesOf } from '../../shared/linear/methods';

const projectors = schemeNames.filter((scheme) => scheme !== 'discrete-green');
const inverseHelp =
  'Of the whole specimen, along the direction. The study finds the property of the phase that explains it.';

export const contrastInputs = z.strictObject({
  ...propertyInputs,
  phase: name.optional().meta(
    label('Phase', 'The name of the phase whose property varies. Left out, it is the rarer one, or the pores.', {
      placeholder: 'Automatic',
    }),
  ),
  measuredModulus: quantity('stress', positive)
    .optional()
    .meta(label("Measured Young's modulus", inverseHelp, { placeholder: 'None' })),
  measuredConductivity: quantity('conductivity', positive)
    .optional()
    .meta(label('Measured conductivity', inverseHelp, { placeholder: 'None', onlyWith: { property: 'conductivity' } })),
  series: z
    .enum(['eyre-milton', 'basic', 'brown'])
    .prefault('eyre-milton')
    .meta(
      label('Series', "That of Eyre and Milton reaches furthest. Brown's holds only below a contrast of 2.", {
        advanced: true,
        choices: { 'eyre-milton': 'Eyre–Milton', basic: 'Moulinec–Suquet', brown: 'Brown' },
      }),
    ),
  order: count
    .min(4)
    .max(5000)
    .prefault(60)
    .meta(
      label('Terms', 'Each costs one iteration. Twice as many reach about four times the contrast.', {
        advanced: true,
      }),
    ),
  scheme: z
    .enum(projectors)
    .prefault('rotated')
    .meta(
      label('Scheme', 'As for stiffness. Here hex8 costs seven times as much as the others.', {
        advanced: true,
        choices: titlesOf(schemes, projectors),
      }),
    ),
  nyquist: schemeInputs.nyquist,
  boundary: z
    .enum(['periodic'])
    .prefault('periodic')
    .meta(label('Boundary', 'The series joins opposite faces.', { hidden: true })),
  errorBudget: linearInputs.shape.errorBudget,
  coarseStart: z
    .boolean()
    .prefault(false)
    .meta(label('Coarse start', 'A series has none.', { hidden: true })),
});

export type ContrastInputs = z.output<typeof contrastInputs>;
