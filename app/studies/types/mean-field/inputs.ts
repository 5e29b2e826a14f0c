import * as z from 'zod';
import { label, name, positive, quantity, type InputLabel } from '../../../common/inputs';
import { checkInputs, historyInputs } from '../../shared/fast/inputs';
import { meanFieldTitles } from '../../shared/fast/suitability';
import { choice } from '../../shared/load/inputs';

const forFibres = { onlyWith: { model: 'coated-tfa' } };

function factor(title: string, load: string): z.ZodOptional<z.ZodType<number, number | string>> {
  const more: Partial<InputLabel> = { ...forFibres, advanced: true, placeholder: 'From the paper' };
  return quantity('number', positive)
    .optional()
    .meta(label(title, `For coated-tfa: how much more the coating flows than the matrix, ${load}.`, more));
}

const share = quantity('fraction', (value, asGiven) =>
  value > 0 && value < 1 ? undefined : `It must lie between 0 and 100 %, but is ${asGiven}.`,
);

export const meanFieldInputs = z.strictObject({
  model: choice(
    meanFieldTitles,
    'mori-tanaka',
    [
      'Model',
      'mori-tanaka is for particles, coated-tfa for long fibres, porous-cyclic for the growth of pores, and second-order for rubbers.',
    ],
    { advanced: false },
  ),
  matrix: name.optional().meta(
    label('Matrix', 'The phase that surrounds the others. By default the largest solid that hangs together.', {
      placeholder: 'Automatic',
    }),
  ),
  ...historyInputs,
  interaction: choice({ additive: 'Additive tangent', kroner: 'Kröner' }, 'additive', [
    'Interaction',
    "For mori-tanaka. In Kröner's variant the flow of the matrix relaxes no misfit, so it is stiffer.",
  ]),
  shapes: choice({ measured: 'Measured', spheres: 'Spheres' }, 'measured', [
    'Shapes',
    'For mori-tanaka and porous-cyclic: an ellipsoid fitted to each phase, or spheres whatever the scan shows.',
  ]),
  calibrate: z
    .boolean()
    .prefault(false)
    .meta(
      label('Calibrate', 'For coated-tfa: fits its three factors to three full-field runs on this scan.', forFibres),
    ),
  fibreShare: share.optional().meta(
    label('Fibre share', 'For coated-tfa: of a fibre with its fictitious coating. It must exceed the fibre fraction.', {
      ...forFibres,
      advanced: true,
      placeholder: 'From the paper',
    }),
  ),
  normalFactor: factor('Normal factor', 'under tension across the fibres'),
  transverseShearFactor: factor('Transverse factor', 'under shear across the fibres'),
  axialShearFactor: factor('Axial factor', 'under shear along the fibres'),
  compressibility: choice(
    { auto: 'Automatic', compressible: 'Compressible', incompressible: 'Incompressible' },
    'auto',
    [
      'Compressibility',
      'For second-order. By default the phases keep their volume if there are no pores, and the bulk modulus of the matrix is over 100 times its shear modulus.',
    ],
    { onlyWith: { model: 'second-order' } },
  ),
  ...checkInputs,
});

export type MeanFieldInputs = z.output<typeof meanFieldInputs>;
