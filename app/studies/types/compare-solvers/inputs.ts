import * as z from 'zod';
import { count, label } from '../../../common/inputs';
import { linearInputs, propertyInputs, schemeInputs } from '../../shared/linear/inputs';

const { scheme, solver, boundary, tolerance, errorBudget } = linearInputs.shape;

const method = z.strictObject({
  scheme: scheme.meta({ ...scheme.meta(), advanced: false }),
  solver: solver.meta({ ...solver.meta(), advanced: false }),
  ...schemeInputs,
});

export const usualMethods: z.input<typeof method>[] = [{ solver: 'cg' }, { solver: 'minres' }, { solver: 'basic' }];

export const compareInputs = z.strictObject({
  ...propertyInputs,
  methods: z
    .array(method)
    .min(1)
    .max(16)
    .prefault(usualMethods)
    .meta(
      label('Methods', 'Each is a scheme and a solver. Left out, they are cg, minres and basic on hex8.', {
        itemTitle: 'Method',
      }),
    ),
  boundary,
  tolerance: tolerance
    .unwrap()
    .prefault(1e-5)
    .meta(label('Tolerance', 'The relative residual at which each method stops.', { advanced: true })),
  maxIterations: count
    .max(1e5)
    .prefault(300)
    .meta(label('Iteration limit', 'For each method.', { advanced: true })),
  errorBudget,
  coarseStart: z
    .boolean()
    .prefault(false)
    .meta(label('Coarse start', 'Every method starts from zero.', { hidden: true })),
});

export type CompareInputs = z.output<typeof compareInputs>;
