import { InputError } from '../../../common/errors';
import { formatNumber, formatStress, listOf } from '../../../common/format';
import { axes, axisNames, perAxis, voigtNames, type Axis } from '../../../common/geometry';
import { conductivityOf, stiffnessOf } from '../../../materials/properties';
import { youngAlong } from '../../../mechanics/engineering-constants';
import { invertModuli, type Rows } from '../../../mechanics/tensors';
import type { Phase } from '../../core/study';

/** What tells the two linear problems apart. */
export interface Physics {
  property: 'stiffness' | 'conductivity';
  components: 1 | 3;
  loadNames: readonly string[];
  /** Null for a phase that carries nothing. */
  moduliOf(phase: Phase): Rows | null;
  /** The numbers that an error budget gives ranges for. With `axis`, the moduli are those of a specimen test. */
  measure(moduli: Rows, axis?: Axis): { name: string; value: number }[];
  /** The headline numbers, in words. */
  describe(moduli: Rows, axis?: Axis): string;
}

function diagonalOf(moduli: Rows, prefix: string, names: readonly string[]): ReturnType<Physics['measure']> {
  return names.map((name, entry) => ({ name: `${prefix} ${name}`, value: moduli[entry][entry] }));
}

function youngsModuli(moduli: Rows): ReturnType<Physics['measure']> {
  const compliance = invertModuli(moduli);
  return axes.map((axis) => ({
    name: `young ${axisNames[axis]}`,
    value: youngAlong(
      compliance,
      perAxis((along) => Number(along === axis)),
    ),
  }));
}

export const elasticity: Physics = {
  property: 'stiffness',
  components: 3,
  loadNames: voigtNames,
  moduliOf: ({ material }) => stiffnessOf(material),
  measure: (moduli, axis) =>
    axis === undefined
      ? [...diagonalOf(moduli, 'stiffness', voigtNames), ...youngsModuli(moduli)]
      : [{ name: 'apparentModulus', value: moduli[axis][axis] }],
  describe: (moduli, axis) =>
    axis === undefined
      ? `Young's moduli of ${listOf(youngsModuli(moduli).map(({ value }) => formatStress(value, 2)))} along x, y and z`
      : `an apparent modulus of ${formatStress(moduli[axis][axis], 2)}`,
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
  measure: (moduli, axis) =>
    axis === undefined
      ? diagonalOf(moduli, 'conductivity', axisNames)
      : [{ name: 'apparentConductivity', value: moduli[axis][axis] }],
  describe(moduli, axis) {
    const along = axis === undefined ? axes : [axis];
    const values = along.map((entry) => formatNumber(moduli[entry][entry], 2));
    return `a conductivity of ${listOf(values)} W/(m·K) along ${listOf(along.map((entry) => axisNames[entry]))}`;
  },
};

export function physicsOf(property: Physics['property']): Physics {
  return property === 'stiffness' ? elasticity : conduction;
}
