import { z } from 'zod';
import { count, label, quantity } from '../../common/inputs';

function notAvailable(what: string): z.ZodPrefault<z.ZodLiteral<false>> {
  return z.literal(false, { error: `${what} is not available. Set this to false, or leave it out.` }).prefault(false);
}

/** What the stiffness and conductivity studies share. */
export const linearInputs = z.strictObject({
  boundary: z
    .enum(['periodic'])
    .prefault('periodic')
    .meta(
      label('Boundary', 'Periodic: the scan stands for one tile of an endless material.', {
        advanced: true,
        choices: { periodic: 'Periodic' },
      }),
    ),
  scheme: z
    .enum(['hex8', 'rotated'])
    .prefault('hex8')
    .meta(
      label(
        'Scheme',
        'hex8 is the trilinear finite element. The rotated scheme (Willot 2015) is a little softer, and slower with pores.',
        { advanced: true, choices: { hex8: 'Finite elements (hex8)', rotated: 'Rotated differences' } },
      ),
    ),
  solver: z
    .enum(['cg'])
    .prefault('cg')
    .meta(label('Solver', 'Conjugate gradients, preconditioned through FFTs.', { hidden: true })),
  tolerance: quantity('number', (value) =>
    value > 0 && value < 1 ? undefined : `It must lie between 0 and 1, as 1e-6 does, but is ${value}.`,
  )
    .optional()
    .meta(
      label(
        'Tolerance',
        'The relative residual at which to stop. Left out, the solver stops at 0.01 % in the result.',
        { advanced: true, placeholder: 'Automatic' },
      ),
    ),
  maxIterations: count
    .max(1e9)
    .prefault(5000)
    .meta(label('Iteration limit', 'For each load case. A solve that reaches it has no result.', { advanced: true })),
  errorBudget: notAvailable('An error budget').meta(
    label('Error budget', 'Only false: the study runs a bare solve.', { hidden: true }),
  ),
  coarseStart: notAvailable('A coarse start').meta(
    label('Coarse start', 'Only false: each solve starts from zero.', { hidden: true }),
  ),
});

export type LinearInputs = z.output<typeof linearInputs>;
