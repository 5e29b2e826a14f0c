// Loads as the limit analysis takes them, and the loads that have no limit or no carrier.
import { InputError } from '../../../common/errors';
import { formatNumber } from '../../../common/format';
import { sum, voigtNames } from '../../../common/geometry';
import type { LimitLoading } from '../../../engine/protocol/crack-jobs';
import type { Boundary } from '../../../engine/protocol/grid-jobs';
import { carriedLoads } from '../../../mechanics/load-paths';
import { apply, isInRange, type Rows } from '../../../mechanics/tensors';
import type { SpecimenSpec } from '../../core/study';
import { lengthsOf, soleAxis, type PlainModel } from '../../shared/failure/plain-model';
import { componentsOf, type StrengthInputs } from './inputs';

/** In tensor components. */
export interface NamedLoad {
  components: number[];
  isStress: boolean;
}

export const hydrostatic = [1, 1, 1, 0, 0, 0];

function toMandel(components: number[]): number[] {
  return components.map((value, entry) => (entry < 3 ? value : value * Math.SQRT2));
}

export function fromMandel(mandel: number[]): number[] {
  return mandel.map((value, entry) => (entry < 3 ? value : value / Math.SQRT2));
}

export function normOf(components: number[]): number {
  return Math.hypot(...toMandel(components));
}

/** The mean, and the norm of the deviator. */
export function invariantsOf(components: number[]): { mean: number; deviator: number } {
  const mean = sum(components.slice(0, 3)) / 3;
  return { mean, deviator: normOf(components.map((value, entry) => value - mean * hydrostatic[entry])) };
}

export function loadingOf({ components, isStress }: NamedLoad): LimitLoading {
  return { direction: toMandel(components).map((value) => value / normOf(components)), isStress };
}

export function describeComponents(components: number[]): string {
  const largest = Math.max(...components.map(Math.abs));
  const terms = voigtNames.flatMap((name, entry) =>
    Math.abs(components[entry]) > 1e-3 * largest ? `${name} = ${formatNumber(components[entry])}` : [],
  );
  return terms.join(', ') || '0';
}

export function namedLoad(inputs: StrengthInputs): NamedLoad {
  const [stress, rate] = [componentsOf(inputs.stress), componentsOf(inputs.strainRate)];
  if (stress && rate) throw new InputError('two-loads', 'Give either "stress" or "strainRate", but not both.');
  return { components: rate ?? stress ?? [0, 0, 1, 0, 0, 0], isStress: !rate };
}

export function facesOf(inputs: StrengthInputs): Boundary {
  const { components, isStress } = namedLoad(inputs);
  if (inputs.boundary === 'periodic') return { kind: 'periodic' };
  if (inputs.boundary === 'mirror') {
    if (!components.slice(3).some(Boolean)) return { kind: 'mirror' };
    throw new InputError(
      'sheared-mirror',
      'Mirrors carry no shear. Name only xx, yy and zz, or use the periodic boundary.',
    );
  }
  const axis = soleAxis(components);
  if (axis !== undefined && isStress && !inputs.surface) return { kind: 'sliding', axis };
  throw new InputError(
    'free-sides',
    'A specimen with free sides carries only a stress along one axis, and has no strength surface. Name one of xx, yy and zz as "stress", or use another boundary.',
  );
}

/** Projects onto the stresses that the pieces of a model can carry. */
export function carriedBy({ pieces }: PlainModel, spec: SpecimenSpec): Rows {
  return carriedLoads(pieces.windings, lengthsOf(spec), 3);
}

export function isResisted({ components, isStress }: NamedLoad, carried: Rows): boolean {
  if (isStress) return isInRange({ range: carried }, components);
  const engineering = components.map((value, entry) => (entry < 3 ? value : 2 * value));
  return Math.hypot(...apply(carried, engineering)) > 1e-9 * normOf(components);
}

export function unbounded(cause: 'no pores' | 'rigid'): InputError {
  return new InputError(
    'unbounded-strength',
    cause === 'rigid'
      ? 'The strength is unbounded: the rigid phases block every collapse under this load. Give one of them a yield stress, or choose another load.'
      : 'The strength is unbounded: a von Mises solid without pores keeps its volume, and carries any pressure. Choose a load that changes its shape, or give a phase a "hydrostaticStrength".',
  );
}

/** Whether a solid that keeps its volume can collapse under the load. */
export function keepsVolume({ components, isStress }: NamedLoad): boolean {
  const { mean, deviator } = invariantsOf(components);
  return isStress ? deviator > 1e-9 * Math.abs(mean) : Math.abs(mean) <= 1e-9 * deviator;
}
