import * as z from 'zod';
import { between, count, index, label, name, positive, quantity, triple, vector } from '../../../common/inputs';
import { components } from '../../shared/load/path';

const millerIndices = triple(z.int()).refine((parts) => parts.some(Boolean), 'It cannot be all zero.');
const centre = triple(index)
  .optional()
  .meta(label('Centre', 'A voxel of the prepared scan. Left out, it is the middle.'));

const inclusionSchema = z
  .strictObject({
    strain: components('fraction').meta(
      label('Eigenstrain', "Its misfit, as tensor components in the scan's axes.", { placeholder: 'xx 1 %; yy 1 %' }),
    ),
    shape: z
      .enum(['ellipsoid', 'box'])
      .prefault('ellipsoid')
      .meta(label('Shape', 'A box one voxel thick is a platelet.')),
    size: triple(count).optional().meta(label('Size', 'In voxels.')),
    centre,
    phase: name
      .optional()
      .meta(label('Phase', 'In place of a shape: all voxels of this phase, as coherent precipitates.')),
  })
  .refine(({ size, phase }) => size ?? phase, 'An inclusion needs a size or a phase.');

const loopSchema = z.strictObject({
  plane: millerIndices
    .refine(
      (parts) => parts.every((part) => Math.abs(part) <= 1) && parts.filter(Boolean).length !== 2,
      'A loop lies on a plane {001} or {111}, such as [0, 0, 1] or [1, -1, 1].',
    )
    .meta(label('Plane', 'Of the kind {111} or {001}.', { partNames: ['h', 'k', 'l'] })),
  burgers: vector.meta(label('Burgers vector', 'In lattice parameters, as in [0, -0.5, 0.5].')),
  width: count.meta(label('Width', 'In voxels, along x and y. A loop on (100) or (010) is as wide along z.')),
  centre,
});

export const diffractionInputs = z.strictObject({
  reflection: millerIndices
    .prefault([0, 0, 2])
    .meta(label('Reflection', 'Its Miller indices h, k and l.', { partNames: ['h', 'k', 'l'] })),
  latticeParameter: quantity('length', positive)
    .prefault('0.36 nm')
    .meta(label('Lattice parameter', 'The edge of the cubic unit cell.')),
  lattice: z
    .enum(['fcc', 'bcc', 'simple'])
    .prefault('fcc')
    .meta(
      label('Lattice', 'It decides which reflections exist.', {
        choices: { fcc: 'Face-centred cubic', bcc: 'Body-centred cubic', simple: 'Simple cubic' },
      }),
    ),
  phase: name.optional().meta(label('Crystal', 'The phase that diffracts.', { placeholder: 'The commonest solid' })),
  grain: index
    .optional()
    .meta(label('Grain', 'The number of the grain that diffracts.', { placeholder: 'The largest' })),
  displacements: name.optional().meta(
    label('Displacements of', 'The id of an earlier study, whose solved field takes the place of defects.', {
      placeholder: 'The defects below',
    }),
  ),
  loops: z
    .array(loopSchema)
    .optional()
    .meta(
      label('Dislocation loops', 'Square loops in the uniform crystal.', {
        itemTitle: 'Loop',
        starter: { plane: [1, 1, 1], burgers: [0, -0.5, 0.5], width: 16 },
      }),
    ),
  inclusions: z
    .array(inclusionSchema)
    .optional()
    .meta(
      label('Misfitting inclusions', 'Regions with an eigenstrain, as stiff as the crystal.', {
        itemTitle: 'Misfit',
        starter: { strain: { xx: '0.1 %', yy: '0.1 %', zz: '0.1 %' }, size: [8, 8, 8] },
      }),
    ),
  operator: z
    .enum(['periodised', 'plain'])
    .prefault('periodised')
    .meta(
      label('Operator', 'The plain one rings beside each defect, and is there for comparison.', { advanced: true }),
    ),
  aliases: index
    .max(40)
    .prefault(4)
    .meta(
      label('Aliases', 'Summed on each side of a wave, along each axis. The time grows as their cube.', {
        advanced: true,
      }),
    ),
  patch: z
    .boolean()
    .prefault(true)
    .meta(
      label('Sub-voxel patch', 'Corrects the displacements for the staircase of an inclined loop.', { advanced: true }),
    ),
  decades: quantity('number', between(0.01, 30))
    .optional()
    .meta(
      label(
        'Decades',
        'The range of intensity that the 3D peak shows. Left out, it shows at most a tenth of the box.',
        { advanced: true, placeholder: 'Automatic' },
      ),
    ),
});

export type DiffractionInputs = z.output<typeof diffractionInputs>;
