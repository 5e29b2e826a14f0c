import * as z from 'zod';
import { axisNames } from '../../../common/geometry';
import { count, index, label, name, positive, quantity, triple, type InputLabel } from '../../../common/inputs';
import { zoneInput } from '../failure/zone';
import { optionalConditions } from '../part/inputs';
import { budgetInputs, moduliInputs } from '../linear/inputs';
import { pathSchema, presetSchema } from './path';

export const schemeNames = {
  hourglass: 'One-point elements with hourglass control',
  hex8: 'Eight-point elements (hex8)',
  rotated: 'Rotated differences',
  staggered: 'Staggered grid, doubly-fine material',
  spectral: 'Spectral (Moulinec and Suquet)',
};

export function choice<Name extends string>(
  choices: Record<Name, string>,
  first: NoInfer<Name>,
  [title, description]: [string, string],
  more: Partial<InputLabel> = {},
): z.ZodType<Name, Name | undefined> {
  return z
    .enum(Object.keys(choices))
    .prefault(first)
    .meta(label(title, description, { advanced: true, choices, ...more })) as unknown as z.ZodType<
    Name,
    Name | undefined
  >;
}

export function alwaysOff(title: string): z.ZodOptional<z.ZodLiteral<false>> {
  return z
    .literal(false, { error: 'This study has none. Set this to false, or leave it out.' })
    .optional()
    .meta(label(title, 'Only false: this study runs a bare solve.', { hidden: true }));
}

export const loadInputs = z.strictObject({
  preset: presetSchema.prefault({}).meta({ ...presetSchema.meta() }),
  path: pathSchema.optional().meta({ ...pathSchema.meta(), replaces: 'preset' }),
  ...optionalConditions,
  travel: quantity('length', positive)
    .optional()
    .meta(
      label(
        'Travel',
        'For a part: pushes the loads on until they have moved this far, which can pass the limit load. Left out, it takes the given loads.',
        { advanced: true, placeholder: 'The given loads' },
      ),
    ),
  point: z
    .strictObject({
      project: z
        .string()
        .min(1)
        .optional()
        .meta(
          label('Project of the part', 'The project of a part that is made of this microstructure.', { file: true }),
        ),
      study: name.optional().meta(
        label('Its study', 'The study whose strains are taken. Left out, it is the first with fixtures.', {
          placeholder: 'The first',
        }),
      ),
      position: triple(quantity('length'))
        .optional()
        .meta(label('Position', 'In that part, from the corner of its prepared scan.')),
    })
    .optional()
    .meta(
      label(
        'Point of a part',
        "In place of the preset and the path: the strain history at one point of another project's part.",
        { advanced: true },
      ),
    ),
  zone: zoneInput,
  finiteStrain: z
    .boolean()
    .prefault(false)
    .meta(label('Finite strain', 'Follows the change of shape, as strains above some 5 % need. Rubbers always do.')),
  boundary: moduliInputs.shape.boundary,
  axis: z
    .enum(axisNames)
    .optional()
    .meta(label('Axis', 'Of a specimen. By default the one that is loaded.', { hidden: true })),
  platens: moduliInputs.shape.platens.meta({
    ...moduliInputs.shape.platens.meta(),
    description: 'Whether the ends of a specimen stick to the platens.',
  }),
  section: moduliInputs.shape.section,
  gaugeLength: moduliInputs.shape.gaugeLength,
  slice: choice(
    {
      'generalised-plane-strain': 'Generalised plane strain',
      'plane-strain': 'Plane strain',
      'plane-stress': 'Plane stress',
    },
    'generalised-plane-strain',
    [
      'Single slice',
      'What a scan one voxel thick stands for: a long body that may lengthen, one that may not, or a sheet.',
    ],
  ),
  temperature: quantity('temperature', positive)
    .prefault(293.15)
    .meta(label('Start temperature', 'The specimen is free of stress at it.', { advanced: true })),
  measured: z
    .string()
    .min(1)
    .optional()
    .meta(
      label('Measured curve', 'A CSV file of strain and stress, to draw over the computed curve.', {
        advanced: true,
        file: true,
      }),
    ),
  savedSteps: index
    .max(1000)
    .optional()
    .meta(
      label('Steps with fields', 'How many steps keep their fields. By default up to 40, as far as 1 GB goes.', {
        advanced: true,
        placeholder: 'Automatic',
      }),
    ),
  scheme: choice(schemeNames, 'hourglass', [
    'Scheme',
    'hex8 and the staggered grid have eight material points in a voxel, and take several times the time and memory. The spectral scheme suits no pores.',
  ]),
  solver: choice({ cg: 'Newton and conjugate gradients', basic: 'Basic fixed point' }, 'cg', [
    'Solver',
    'The basic scheme of Moulinec and Suquet 1998 is slow at a high contrast, and may never converge with pores.',
  ]),
  tolerance: quantity('number', (value) =>
    value > 0 && value < 1 ? undefined : `It must lie between 0 and 1, as 1e-6 does, but is ${value}.`,
  )
    .prefault(3e-4)
    .meta(
      label(
        'Tolerance',
        'The unbalanced stress at which a step ends, over the largest stress so far. The default gives about 0.01 % in the curve.',
        { advanced: true },
      ),
    ),
  maxIterations: count
    .max(1e9)
    .prefault(5000)
    .meta(label('Iteration limit', 'A step that reaches it is halved, at most six times.', { advanced: true })),
  ...budgetInputs,
  coarseStart: alwaysOff('Coarse start'),
});

export type LoadInputs = z.output<typeof loadInputs>;
