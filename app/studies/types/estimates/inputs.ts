import * as z from 'zod';
import { count, label, name } from '../../../common/inputs';
import { linearInputs } from '../../shared/linear/inputs';

const { boundary, tolerance, maxIterations, errorBudget, coarseStart } = linearInputs.shape;

export const estimateInputs = z.strictObject({
  matrix: name.optional().meta(
    label(
      'Matrix',
      'The name of the phase that holds the others. Left out, it is the commonest one that carries load.',
      {
        placeholder: 'Automatic',
      },
    ),
  ),
  fromImage: z
    .boolean()
    .prefault(false)
    .meta(
      label(
        'Use the image',
        'Adds the estimates that need more than the fractions: measured shapes, two-point statistics, the strong-contrast expansion and Fourier bounds.',
      ),
    ),
  solved: z
    .boolean()
    .prefault(false)
    .meta(label('Solved value', 'Adds the full solve, to compare the estimates with.')),
  order: count
    .max(24)
    .prefault(8)
    .meta(
      label('Fourier order', 'Periods along each axis. A higher order narrows the bounds, and costs its cube.', {
        advanced: true,
      }),
    ),
  weighting: z
    .enum(['direct', 'radius', 'norm'])
    .prefault('direct')
    .meta(
      label('Strong-contrast weights', 'How the expansion mixes its equations for strain and for stress.', {
        advanced: true,
        choices: { direct: 'Direct (OD)', radius: 'Least spectral radius (OR)', norm: 'Least norm (ON)' },
      }),
    ),
  arrangement: z
    .enum(['scan', 'simple-cubic', 'body-centred', 'face-centred', 'cubes'])
    .prefault('scan')
    .meta(
      label(
        'Arrangement',
        "For the strong-contrast expansion and the Fourier bounds: the scan, or an exact array with the scan's fraction.",
        {
          advanced: true,
          choices: {
            scan: 'As scanned',
            'simple-cubic': 'Spheres, simple cubic',
            'body-centred': 'Spheres, body-centred',
            'face-centred': 'Spheres, face-centred',
            cubes: 'Cubes, simple cubic',
          },
        },
      ),
    ),
  ...{ boundary, tolerance, maxIterations, errorBudget, coarseStart },
});

export type EstimateInputs = z.output<typeof estimateInputs>;
