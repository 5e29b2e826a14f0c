import * as z from 'zod';
import { count, index, label, name, notNegative, positive, quantity, triple } from '../../../common/inputs';
import { boundary, coarseStart, phaseNames, tolerance } from '../../shared/failure/inputs';
import { pathSchema } from '../../shared/load/path';
import { zoneInput } from '../../shared/failure/zone';
import { budgetInputs } from '../../shared/linear/inputs';
import { microstructureInput, optionalConditions } from '../../shared/part/inputs';

export const modelTitles = {
  'phase-field': 'Phase field',
  ductile: 'Ductile failure',
  'gradient-damage': 'Gradient damage',
  decohesion: 'Decohesion of interfaces',
};

const interfaceSchema = z
  .strictObject({
    between: z
      .array(name)
      .min(1)
      .optional()
      .meta(
        label(
          'Between',
          'It lies wherever two of these phases meet. One phase alone stands for its grain boundaries. Left out, it is any two solids or grains.',
          {
            placeholder: 'All solids',
          },
        ),
      ),
    strength: quantity('stress', positive).meta(label('Strength', 'The traction at which it starts to open.')),
    crackEnergy: quantity('crackEnergy', positive).meta(label('Crack energy', 'For each area that comes apart.')),
    shearStrength: quantity('stress', positive)
      .optional()
      .meta(label('Shear strength', 'Against sliding. By default the strength.', { advanced: true })),
    plateau: quantity('length', notNegative)
      .prefault(0)
      .meta(label('Plateau', 'The opening up to which it keeps its strength.', { advanced: true })),
    exponent: quantity('number', positive)
      .prefault(2)
      .meta(label('Exponent', 'The strength goes with this power of the integrity.', { advanced: true })),
    openingRate: quantity('speed', positive)
      .optional()
      .meta(
        label(
          'Opening rate',
          'In mm/s, at twice the strength. By default it is so high that viscosity adds about 1 % to the strength.',
          { advanced: true, placeholder: 'Automatic' },
        ),
      ),
  })
  .refine(({ strength, crackEnergy, plateau }) => strength * plateau < crackEnergy, {
    path: ['plateau'],
    message: 'The plateau alone takes more than the crack energy. Shorten it.',
  });

export type InterfaceInputs = z.output<typeof interfaceSchema>;

const share = (most: number): z.ZodType<number, number | string> =>
  quantity('fraction', (value, given) =>
    value >= 0 && value <= most ? undefined : `It must lie between 0 and ${100 * most} %, but is ${given}.`,
  );
const advanced = { advanced: true, placeholder: 'Automatic' };

export const fractureInputs = z.strictObject({
  model: z
    .enum(['phase-field', 'ductile', 'gradient-damage', 'decohesion'])
    .prefault('phase-field')
    .meta(
      label(
        'Model',
        'The phase field finds brittle cracks anywhere. Ductile failure lets a metal yield before it tears. Gradient damage finds the peak of a quasi-brittle solid. Decohesion parts chosen boundaries.',
        { choices: modelTitles },
      ),
    ),
  direction: z
    .enum(['x', 'y', 'z'])
    .optional()
    .meta(
      label('Pull', 'Without a path, it is pulled along this axis until it parts. By default z, or x for one slice.', {
        choices: { x: 'Along x', y: 'Along y', z: 'Along z' },
        placeholder: 'Automatic (z)',
      }),
    ),
  path: pathSchema.optional().meta({
    ...pathSchema.meta(),
    description: 'Segments of a load history, one after another. With it, the pull is not used.',
    replaces: 'direction',
  }),
  ...optionalConditions,
  microstructure: microstructureInput,
  boundary,
  platens: z
    .enum(['bonded', 'sliding'])
    .prefault('sliding')
    .meta(
      label('Platens', "Whether a specimen's ends stick to them. Cracks then tend to start at their rims.", {
        advanced: true,
        choices: { bonded: 'Bonded', sliding: 'Sliding' },
      }),
    ),
  length: quantity('length', notNegative)
    .optional()
    .meta(
      label(
        'Length',
        'Over which damage spreads. Left out, the phase field takes it from the tensile strength, and at least two cells.',
        { placeholder: 'Automatic' },
      ),
    ),
  failureStrain: quantity('fraction', (value) =>
    value > 0 && value <= 2 ? undefined : 'It must lie above 0, and up to 200 %. Write it as in 8 %, or as 0.08.',
  )
    .optional()
    .meta(
      label(
        'Failure strain',
        'The plastic strain at which a sound bar starts to tear. With it, the metal needs no crack energy.',
        { onlyWith: { model: 'ductile' }, placeholder: 'From the crack energy' },
      ),
    ),
  starter: z
    .enum(['none', 'longest', 'all'])
    .prefault('none')
    .meta(
      label(
        'Start from cracks in the scan',
        'Cuts flat defects of the scan fully open, so that no voxel bridges them.',
        { choices: { none: 'None', longest: 'The longest', all: 'All of them' } },
      ),
    ),
  zone: zoneInput,
  notch: z
    .strictObject({
      from: triple(index).meta(label('Notch from', 'Its first voxel.')),
      size: triple(count).meta(label('Notch size', 'In voxels.')),
    })
    .optional()
    .meta(
      label('Notch', 'A box of the prepared scan that is cut away, for the crack to start from.', { hidden: true }),
    ),
  interfaces: z
    .array(interfaceSchema)
    .optional()
    .meta(label('Interfaces', 'For decohesion: the boundaries that may fail.', { hidden: true })),
  unbreakable: phaseNames('Unbreakable phases', 'Phases that take no damage, and need no crack energy.', true),
  variant: z
    .enum(['AT1', 'AT2'])
    .prefault('AT1')
    .meta(
      label('Phase field', 'AT1 is elastic up to its strength. AT2 takes damage from the start.', { advanced: true }),
    ),
  coupling: quantity('stress', positive)
    .optional()
    .meta(
      label(
        'Coupling',
        'For gradient damage: α, which ties the damage to its smoothed copy. By default 1.43 times the energy at which damage starts.',
        advanced,
      ),
    ),
  band: quantity('length', positive)
    .optional()
    .meta(label('Band', 'For decohesion: the thickness of the layer that opens. By default two cells.', advanced)),
  damageStep: quantity('number', (value) =>
    value >= 1e-3 && value <= 1 ? undefined : 'It must lie between 0.001 and 1.',
  )
    .prefault(0.3)
    .meta(
      label('Damage step', 'About the most that damage grows in one step. Halve it to check a result.', {
        advanced: true,
      }),
    ),
  partedBelow: share(0.5)
    .optional()
    .meta(
      label(
        'Parted below',
        'The run ends at this share of the peak load and of the stiffness. By default 1 %, and 5 % for a part or a ductile solid.',
        advanced,
      ),
    ),
  savedSteps: count
    .max(1000)
    .optional()
    .meta(label('Steps with fields', 'The most that keep their fields. By default 60, as far as 1 GB goes.', advanced)),
  tolerance: tolerance.meta(
    label(
      'Tolerance',
      'On the equilibrium and the damage of each step. By default 0.002, and 0.0001 for gradient damage.',
      advanced,
    ),
  ),
  maxIterations: count
    .max(1e9)
    .prefault(5000)
    .meta(label('Iteration limit', 'For each equilibrium.', { advanced: true })),
  maxSteps: count
    .max(1e6)
    .prefault(20_000)
    .meta(
      label('Step limit', 'It counts the steps that are put in between those of the path too.', { advanced: true }),
    ),
  ...budgetInputs,
  coarseStart,
});

export type FractureInputs = z.output<typeof fractureInputs>;
