import * as z from 'zod';
import { count, index, label, notZero, positive, quantity, triple, vector } from '../../../common/inputs';

export const shapeTitles = {
  swelling: 'Swelling',
  stretch: 'Stretch along the direction',
  shear: 'Shear across the direction',
  compact: 'Swelling with no dipole',
  sine: 'One sine wave along the direction',
};
export type ShapeName = keyof typeof shapeTitles;

const share = quantity('fraction', (value, asGiven) =>
  value > 0 && value < 1 ? undefined : `It must lie between 0 and 100 %, but is ${asGiven}.`,
);

export const localLoadInputs = z.strictObject({
  centre: triple(index).optional().meta(label('Centre', 'A voxel of the prepared scan. Left out, it is the middle.')),
  radius: quantity('number', positive)
    .optional()
    .meta(label('Radius', 'In voxels. The force is zero beyond it.', { placeholder: 'An eighth of the scan' })),
  shape: z
    .enum(Object.keys(shapeTitles) as ShapeName[])
    .prefault('swelling')
    .meta(label('Shape', 'Each has no net force. The one with no dipole fades soonest.', { choices: shapeTitles })),
  direction: vector.prefault([1, 0, 0]).meta(label('Direction', 'Of a stretch, a shear or a sine wave.')),
  stress: quantity('stress', notZero)
    .prefault(1)
    .meta(label('Size', 'The stress that the force is the gradient of, at its centre.')),
  negligible: share
    .prefault('1 %')
    .meta(label('Negligible strain', 'The share of the peak strain that marks the edge of the representative volume.')),
  shifts: count
    .max(10_000)
    .prefault(1)
    .meta(label('Shifts', 'Places of the structure under the load that are averaged. Each is a new solve.')),
  kernel: z
    .boolean()
    .prefault(false)
    .meta(
      label(
        'Fit a nonlocal kernel',
        'Solves up to five more loads at each shift, of which two test the fit. It needs many shifts.',
      ),
    ),
  period: triple(count)
    .optional()
    .meta(
      label('Period', 'In voxels: the unit cell that the shifts are spread over.', {
        advanced: true,
        placeholder: 'The scan',
      }),
    ),
  horizon: quantity('number', positive)
    .optional()
    .meta(label('Horizon', 'In voxels: the reach of the kernel.', { advanced: true, placeholder: 'Half the radius' })),
  solver: z
    .enum(['displacements', 'strains', 'basic'])
    .prefault('displacements')
    .meta(
      label('Solver', 'Only that on displacements takes pores.', {
        advanced: true,
        choices: {
          displacements: 'Conjugate gradients on displacements',
          strains: 'Conjugate gradients on strains',
          basic: 'Basic scheme',
        },
      }),
    ),
  scheme: z
    .enum(['hex8', 'spectral'])
    .optional()
    .meta(
      label('Scheme', 'The solvers on strains need the spectral one.', {
        advanced: true,
        placeholder: 'As the solver needs',
      }),
    ),
  tolerance: share
    .prefault(1e-5)
    .meta(label('Tolerance', 'The relative residual at which a solve stops.', { advanced: true })),
  maxIterations: count.prefault(2000).meta(label('Iteration limit', 'For each solve.', { advanced: true })),
});

export type LocalLoadInputs = z.output<typeof localLoadInputs>;
