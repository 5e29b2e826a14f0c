import { InputError } from '../../common/errors';
import { axisNames, voigtNames } from '../../common/geometry';
import { conductivityOf, stiffnessOf } from '../../materials/properties';
import type { Rows } from '../../mechanics/tensors';
import type { Phase } from '../study';

/** What tells the two linear problems apart. */
export interface Physics {
  property: 'stiffness' | 'conductivity';
  components: 1 | 3;
  loadNames: readonly string[];
  /** Null for a phase that carries nothing. */
  moduliOf(phase: Phase): Rows | null;
}

export const elasticity: Physics = {
  property: 'stiffness',
  components: 3,
  loadNames: voigtNames,
  moduliOf: ({ material }) => stiffnessOf(material),
};

export const conduction: Physics = {
  property: 'conductivity',
  components: 1,
  loadNames: axisNames,
  moduliOf({ material, name }) {
    const conductivity = conductivityOf(material);
    if (conductivity !== undefined) return conductivity;
    throw new InputError(
      'no-conductivity',
      `The material of the phase "${name}" has no conductivity. Add one, or 0 for an insulator.`,
    );
  },
};
