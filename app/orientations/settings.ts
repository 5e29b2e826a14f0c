// Where the axes of a phase's material come from.
import * as z from 'zod';
import { between, count, index, label, quantity, triple, vector } from '../common/inputs';
import { splitInputs } from './particle-settings';

/** Each orientation is a material of its own to the solvers. */
export const mostOrientations = 16_000;

const fixed = z
  .strictObject({
    source: z.literal('fixed'),
    angles: triple(quantity('angle'))
      .optional()
      .meta(label('Bunge angles', 'φ₁, Φ and φ₂ in degrees: turns about z, the new x and the new z.')),
    axis: vector
      .optional()
      .meta(label('Axis', "In place of the angles: where the material's z axis points.", { replaces: 'angles' })),
  })
  .refine(({ angles, axis }) => !angles || !axis, 'Give either the angles or the axis.')
  .meta(label('One for the whole phase', 'A single crystal, or parallel fibres.'));

const table = z
  .strictObject({
    source: z.literal('table'),
    path: z
      .string()
      .min(1)
      .meta(
        label('Table', 'A CSV file with a row for each grain: its number, and Bunge angles or a quaternion.', {
          file: true,
        }),
      ),
    map: z
      .string()
      .min(1)
      .optional()
      .meta(
        label('Grain map', "A volume of grain numbers, of the prepared scan's size.", {
          placeholder: 'The scan itself',
          file: true,
        }),
      ),
    angleUnit: z
      .enum(['degrees', 'radians'])
      .optional()
      .meta(
        label('Angle unit', 'Needed where neither the headings nor the values tell.', {
          placeholder: 'From the table',
        }),
      ),
  })
  .meta(
    label('Grain map and table', 'Measured grains, as from diffraction contrast tomography.', {
      starter: { path: 'grains.csv' },
    }),
  );

const grains = z
  .strictObject({
    source: z.literal('grains'),
    count: count.max(mostOrientations).prefault(50).meta(label('Grains', 'In the whole box of the scan.')),
    seed: index.prefault(1).meta(label('Seed', 'Another seed gives other grains.')),
    spread: quantity('number', between(0, 1))
      .prefault(0)
      .meta(
        label(
          'Size spread',
          '0 gives Voronoi grains. Above that they are Laguerre grains, whose radii have this log-normal deviation.',
        ),
      ),
    texture: z
      .enum(['random', 'about-x', 'about-y', 'about-z'])
      .prefault('random')
      .meta(
        label('Texture', 'Uniform over all rotations, or over those about one axis.', {
          choices: {
            random: 'None',
            'about-x': 'Turned about x',
            'about-y': 'Turned about y',
            'about-z': 'Turned about z',
          },
        }),
      ),
    rounding: index
      .max(100)
      .prefault(0)
      .meta(
        label('Rounding', "Moves of each seed to its grain's centroid, which make grains equiaxed.", {
          advanced: true,
        }),
      ),
  })
  .meta(label('Generated grains', 'Periodic Voronoi or Laguerre grains fill the phase.'));

const fibres = z
  .strictObject({
    source: z.literal('fibres'),
    radius: quantity('number', between(1, 50))
      .prefault(3)
      .meta(label('Fibre radius', 'In voxels. Directions are averaged over about this distance.')),
  })
  .meta(
    label('Fibres in the scan', "The material's z axis follows the direction in which the grey values change least."),
  );

const particles = z
  .strictObject({
    source: z.literal('particles'),
    ...splitInputs,
    seed: index.prefault(1).meta(label('Seed', 'Another seed gives other orientations.')),
    texture: grains.shape.texture,
  })
  .meta(
    label(
      'Particles in the scan',
      'The phase is split as the study "particles" does it, and each particle is a grain with a random orientation.',
    ),
  );

export const orientationSchema = z.discriminatedUnion('source', [fixed, table, grains, fibres, particles]);

export type Orientation = z.output<typeof orientationSchema>;
export type OrientationFrom<Source> = Extract<Orientation, { source: Source }>;

/** Whether the axes differ from voxel to voxel. */
export function varies(orientation: Orientation | undefined): boolean {
  return orientation !== undefined && orientation.source !== 'fixed';
}
