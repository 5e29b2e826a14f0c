// What holds a part and what acts on it, for all studies of parts.
import * as z from 'zod';
import { label, name, notZero, positive, quantity, triple, vector } from '../../../common/inputs';
import type { QuantityKind } from '../../../common/units';

const region = name.meta(label('Region', 'The name of the region that it acts on.', { namesOf: 'regions' }));
const someVector = (kind: QuantityKind): ReturnType<typeof triple<ReturnType<typeof quantity>>> =>
  triple(quantity(kind)).refine((parts) => parts.some(Boolean), 'It cannot be all zero.');
const component = (axis: string): z.ZodOptional<ReturnType<typeof quantity>> =>
  quantity('length')
    .optional()
    .meta(label(`Displacement ${axis}`, 'Left out, it is free along this axis.', { placeholder: 'Free' }));

const fixtureSchema = z
  .strictObject({
    region,
    kind: z
      .enum(['held', 'sliding', 'pinned', 'symmetry'])
      .prefault('held')
      .meta(
        label(
          'Kind',
          'Held grips all the solid in the region. Sliding and symmetry keep a flat face in its plane. Pinned lets a bore turn about the axis of its cylinder.',
          { choices: { held: 'Held', sliding: 'Sliding', pinned: 'Pinned', symmetry: 'Symmetry' } },
        ),
      ),
    displacement: z
      .strictObject({ x: component('x'), y: component('y'), z: component('z') })
      .refine((parts) => Object.values(parts).some((part) => part !== undefined), 'Name at least one of x, y and z.')
      .optional()
      .meta(label('Displacement', 'Moves a held region. The components that are not named are free.')),
    normal: vector
      .optional()
      .meta(label('Normal', 'Of the plane, for sliding and symmetry. Left out, it is that of the face in the region.')),
  })
  .refine(({ kind, displacement }) => kind === 'held' || !displacement, {
    path: ['displacement'],
    message: 'Only a held fixture takes a displacement.',
  })
  .refine(({ kind, normal }) => kind === 'sliding' || kind === 'symmetry' || !normal, {
    path: ['normal'],
    message: 'Only sliding and symmetry take a normal.',
  });

export const loadKinds = ['force', 'bearing', 'pressure', 'torque', 'gravity'] as const;

const loadSchema = z
  .strictObject({
    region: region
      .optional()
      .meta(label('Region', 'Its surface takes the load. Gravity has none.', { namesOf: 'regions' })),
    force: someVector('force').optional().meta(label('Force', 'Spread evenly over the surface in the region.')),
    bearing: someVector('force')
      .optional()
      .meta(label('Pin force', 'The force of a pin on half of a bore. The region is a cylinder around the bore.')),
    pressure: quantity('stress', notZero)
      .optional()
      .meta(label('Pressure', 'On the surface in the region; negative pulls.')),
    torque: someVector('torque').optional().meta(label('Torque', 'About the centre of the surface in the region.')),
    gravity: someVector('acceleration')
      .optional()
      .meta(label('Gravity', 'An acceleration of the whole part, such as -1 g.')),
    density: quantity('density', positive)
      .optional()
      .meta(label('Density', 'For gravity, of the solids whose material gives none.')),
    case: name.optional().meta(
      label('Load case', 'Loads with one name are solved together. A load without one acts in every case.', {
        placeholder: 'All',
      }),
    ),
  })
  .refine((load) => loadKinds.filter((kind) => load[kind] !== undefined).length === 1, {
    message: `A load needs exactly one of ${loadKinds.join(', ')}.`,
  })
  .refine(({ region: own, gravity }) => (own === undefined) === (gravity !== undefined), {
    path: ['region'],
    message: 'Each load needs a region, except gravity, which acts on the whole part.',
  });

export const conditionInputs = {
  fixtures: z
    .array(fixtureSchema)
    .max(100)
    .prefault([])
    .meta(label('Fixtures', 'Where the part is held.', { ownControls: true })),
  loads: z
    .array(loadSchema)
    .max(100)
    .prefault([])
    .meta(label('Loads', 'What acts on it.', { ownControls: true })),
};

/** For a study that takes a specimen, or with fixtures a part. */
export const optionalConditions = {
  fixtures: z
    .array(fixtureSchema)
    .max(100)
    .optional()
    .meta(
      label(
        'Fixtures',
        'Where a part is held, as in a part study. With them, the whole part is solved under its loads, and the boundary is not used.',
        {
          ownControls: true,
          outranks: ['preset', 'direction', 'path', 'point', 'zone', 'boundary', 'platens', 'finiteStrain', 'measured'],
        },
      ),
    ),
  loads: z
    .array(loadSchema)
    .max(100)
    .optional()
    .meta(
      label('Loads', 'What acts on the part. All loads and given displacements rise together.', { ownControls: true }),
    ),
};

export const microstructureInput = z
  .strictObject({
    project: z
      .string()
      .min(1)
      .optional()
      .meta(
        label('Microstructure', 'The project of a finer scan, which shows the material that the part is made of.', {
          file: true,
        }),
      ),
    phase: name.optional().meta(
      label('Phase made of it', 'The phase of the part that is made of it. Left out, all solids are.', {
        placeholder: 'All solids',
      }),
    ),
  })
  .optional()
  .meta(label('Two scales', "The part's material is the microstructure of another project.", { advanced: true }));

export type FixtureSettings = z.output<typeof fixtureSchema>;
export type LoadSettings = z.output<typeof loadSchema>;

export interface Conditions {
  fixtures: FixtureSettings[];
  loads: LoadSettings[];
}

/** Nothing, for a study of a specimen. */
export function conditionsIn({ fixtures = [], loads = [] }: Partial<Conditions>): Conditions | undefined {
  return fixtures.length + loads.length > 0 ? { fixtures, loads } : undefined;
}
