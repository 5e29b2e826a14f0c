import { conditionsOf, rangeOf, type Digest } from '../../core/digest';
import type { PermeabilityResult } from './result';
import { inDarcy } from './units';

export const permeabilityDigest: Digest<PermeabilityResult> = {
  measures: ({ flows, lengthUnit, errorBudget }) => {
    const [unit, factor] = lengthUnit === 'mm' ? ['darcy', inDarcy(1)] : ['voxels²', 1];
    return [
      ...flows.map(({ axis: part, permeability }) => ({
        ...{ title: 'Permeability', part, unit, value: factor * permeability },
        range: rangeOf(errorBudget, `permeability ${part}`, factor),
      })),
      ...flows.map(({ axis: part, tortuosity }) => ({
        title: 'Tortuosity of the flow',
        part,
        unit: '',
        value: tortuosity,
      })),
    ];
  },
  method: ({ boundary }) =>
    `The permeability comes from Stokes flow through the connected pores, on a staggered grid with no slip at the faces of the voxels. It was solved by multigrid-preconditioned MINRES, with ${boundary === 'specimen' ? 'given pressures at both ends and sealed sides' : conditionsOf(boundary)}.`,
};
