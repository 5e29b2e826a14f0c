// Named parts of a scan. Positions are in mm from the outer corner of the prepared scan's first voxel.
import * as z from 'zod';
import { determinant } from '../../common/affine';
import { axisNames } from '../../common/geometry';
import { label, name, positive, quantity, triple } from '../../common/inputs';
import { pointSchema } from '../model/settings';

const point = (title: string, description: string): typeof pointSchema => pointSchema.meta(label(title, description));
export const radiusSchema = quantity('length', positive).meta(label('Radius', 'Half the diameter.'));

export const placementSchema = z
  .strictObject({
    matrix: triple(triple(z.number())).meta(label('Matrix', 'Its three rows.')),
    shift: triple(z.number()).meta(label('Shift', 'Added after the matrix.')),
  })
  .refine((map) => determinant(map) !== 0, 'Its matrix flattens the shape.')
  .optional()
  .meta(
    label('Placement', 'Takes the shape to the prepared scan. The window writes it when the scan is turned.', {
      hidden: true,
    }),
  );

const contourSchema = z.strictObject({
  at: quantity('length').meta(label('At', 'The place of its slice along the axis.')),
  corners: z
    .array(z.tuple([quantity('length'), quantity('length')]))
    .min(3)
    .meta(label('Corners', 'Each in the other two coordinates, in their order.')),
});

const others = (title: string, description: string): z.ZodOptional<z.ZodArray<typeof name>> =>
  z.array(name).min(1).optional().meta(label(title, description));

const regionKinds = ['box', 'cylinder', 'ball', 'piece', 'outline', 'union', 'intersection', 'difference'] as const;

export const regionSchema = z
  .strictObject({
    name: name.meta(label('Name', 'By which studies and other regions call it.')),
    box: z
      .strictObject({ from: point('From', 'One corner.'), to: point('To', 'The opposite corner.') })
      .optional()
      .meta(label('Box', 'Along the axes.')),
    cylinder: z
      .strictObject({
        from: point('From', 'The middle of one end.'),
        to: point('To', 'That of the other.'),
        radius: radiusSchema,
      })
      .refine(({ from, to }) => String(from) !== String(to), { path: ['to'], message: 'Its two ends must differ.' })
      .optional()
      .meta(label('Cylinder', 'In any direction.')),
    ball: z
      .strictObject({ centre: point('Centre', 'Its middle.'), radius: radiusSchema })
      .optional()
      .meta(label('Ball', 'All within a distance of a point.')),
    piece: z
      .strictObject({ at: point('At', 'Any point of it.') })
      .optional()
      .meta(label('Piece', 'One connected piece of a phase, such as a pore or a grain.')),
    outline: z
      .strictObject({
        axis: z.enum(axisNames).prefault('z').meta(label('Axis', 'Across which the slices lie.')),
        contours: z
          .array(contourSchema)
          .min(1)
          .meta(label('Contours', 'One for each slice that was drawn on.', { hidden: true })),
      })
      .optional()
      .meta(
        label('Outline', 'Drawn on some slices, and blended between them. One contour alone goes through all slices.'),
      ),
    union: others('Union', 'What lies in any of these regions.'),
    intersection: others('Intersection', 'What lies in all of these regions.'),
    difference: others('Difference', 'What lies in the first of these regions, and in none of the others.'),
    invert: z.boolean().prefault(false).meta(label('Invert', 'Takes all that lies outside it.')),
    placement: placementSchema,
  })
  .refine((region) => regionKinds.filter((kind) => region[kind] !== undefined).length === 1, {
    message: `A region needs exactly one of ${regionKinds.join(', ')}.`,
  });

export type RegionSettings = z.output<typeof regionSchema>;
export type RegionInput = z.input<typeof regionSchema>;

export const regionName = name
  .optional()
  .meta(label('Region', 'The name of a region to keep to.', { placeholder: 'The whole specimen', namesOf: 'regions' }));
