// The inputs that the studies of cracks and strength share.
import * as z from 'zod';
import { count, label, name, quantity } from '../../../common/inputs';

function bareOnly(title: string): z.ZodPrefault<z.ZodLiteral<false>> {
  return z
    .literal(false, { error: 'This study has none. Set this to false, or leave it out.' })
    .prefault(false)
    .meta(label(title, 'Only false.', { hidden: true }));
}

export const coarseStart = bareOnly('Coarse start');
const bareSolve = { errorBudget: bareOnly('Error budget'), coarseStart };

export const boundary = z
  .enum(['periodic', 'mirror', 'specimen'])
  .prefault('periodic')
  .meta(
    label(
      'Boundary',
      'Periodic: one tile of an endless material. Mirror: the same, reflected at its faces. Specimen: free sides, loaded along one axis.',
      { choices: { periodic: 'Periodic', mirror: 'Mirror', specimen: 'Specimen with free sides' } },
    ),
  );

export const tolerance = quantity('number', (value) =>
  value >= 1e-6 && value < 1 ? undefined : `It must lie between 1e-6 and 1, but is ${value}.`,
).optional();

export function phaseNames(
  title: string,
  description: string,
  advanced = false,
): z.ZodOptional<z.ZodArray<typeof name>> {
  return z
    .array(name)
    .optional()
    .meta(label(title, description, { advanced, placeholder: 'Names, as in steel; glass' }));
}

export const splittingInputs = {
  boundary,
  tolerance: tolerance.meta(
    label(
      'Tolerance',
      'The residual at which to stop. Left out, the solver stops once the result stands still to 0.01 % and its two estimates agree to 0.2 %.',
      { advanced: true, placeholder: 'Automatic' },
    ),
  ),
  maxIterations: count
    .max(1e7)
    .prefault(20_000)
    .meta(label('Iteration limit', 'For each solve. One that reaches it has no result.', { advanced: true })),
  ...bareSolve,
};
