import * as z from 'zod';
import { index, label, notNegative, quantity } from '../../common/inputs';
import { shiftSchema, turnSchema } from '../designs/placement';
import { designLabel, designSchema } from '../designs/settings';

export const simulationKinds = [
  'lattice',
  'casting',
  'fibres',
  'concrete',
  'core',
  'block',
  'crystallite',
  'short-fibres',
  'flange',
  'lug',
  'powder',
] as const;

function defectCount(title: string, description: string): z.ZodPrefault<z.ZodInt> {
  return index.max(10_000).prefault(0).meta(label(title, description));
}

const printSchema = z.strictObject({
  missing: defectCount('Missing struts', 'Struts that are left out.'),
  broken: defectCount('Broken struts', 'Struts with a gap of three voxels.'),
  thin: defectCount('Thin struts', 'Struts with 60 % of their diameter.'),
  wavy: defectCount('Wavy struts', 'Struts with one wave, as high as half their radius.'),
  pores: defectCount('Inner pores', 'Round pores, half as wide as a strut or wall.'),
  powder: defectCount('Loose powder', 'Particles of three to five voxels that touch nothing.'),
  turn: turnSchema.meta(label('Turn', 'In degrees: about x, then y, then z.')),
  shift: shiftSchema.meta(label('Shift', "Of the design's centre from the scan's.", { advanced: true })),
  noise: quantity('number', notNegative)
    .prefault(12)
    .meta(label('Noise', 'Its standard deviation. Solid and air differ by 150 grey values.', { advanced: true })),
  blur: quantity('number', (value) => (value >= 0 && value <= 5 ? undefined : 'It must lie between 0 and 5.'))
    .prefault(0.7)
    .meta(label('Blur', 'Its standard deviation, in voxels.', { advanced: true })),
});

export const defaultPrint = printSchema.parse({});

const scannerSchema = z.strictObject({
  attenuation: quantity('number', (value) =>
    value > 0 && value <= 8 ? undefined : 'It must be above 0, and at most 8.',
  )
    .prefault(2)
    .meta(
      label(
        'Attenuation',
        'Of metal as thick as the cube, as −ln of the share of the beam that passes. More gives more cupping and streaks.',
      ),
    ),
  photons: quantity('number', (value) => (value >= 100 ? undefined : 'It must be at least 100.'))
    .prefault(20_000)
    .meta(label('Photons', 'That reach a pixel through air, in one projection. Fewer give more noise.')),
  blur: quantity('number', (value) => (value >= 0 && value <= 5 ? undefined : 'It must lie between 0 and 5.'))
    .prefault(0.55)
    .meta(label('Detector blur', 'Its standard deviation, in voxels.')),
});

/** The time of a reconstruction grows with the fourth power of this. */
const mostScanned = 384;

export const simulationSchema = z
  .strictObject({
    kind: z.enum([...simulationKinds, 'design']).meta(label('Kind', 'The specimen to simulate.')),
    seed: index.prefault(1).meta(label('Seed', 'Another seed places the pores and particles elsewhere.')),
    size: z.int().min(32).max(1024).prefault(96).meta(label('Size', 'Voxels along each edge of the cube.')),
    scanner: scannerSchema
      .optional()
      .meta(
        label(
          'Scanner',
          'Projects and reconstructs the specimen, which gives cupping, streaks and correlated noise. Left out, it is only blurred and made noisy.',
          { hidden: true },
        ),
      ),
    design: designSchema.optional().meta(designLabel('With the kind "design": the part that is printed and scanned.')),
    print: printSchema.optional().meta(label('Print', 'With the kind "design": its defects, its pose and the noise.')),
  })
  .refine(({ kind, design, print }) => (kind === 'design' ? design !== undefined : !design && !print), {
    message: 'The kind "design" needs the key "design". No other kind takes "design" or "print".',
  })
  .refine(({ kind, scanner, size }) => !scanner || (kind !== 'design' && size <= mostScanned), {
    path: ['scanner'],
    message: `A scanner takes a size of up to ${mostScanned}, and any kind but "design".`,
  });

export type Simulation = z.output<typeof simulationSchema>;
export type Print = z.output<typeof printSchema>;
/** A simulation of one of the fixed specimens. */
export type SpecimenSimulation = Pick<Simulation, 'seed' | 'size' | 'scanner'> & {
  kind: (typeof simulationKinds)[number];
};
