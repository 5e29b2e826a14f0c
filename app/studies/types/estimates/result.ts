// What the study adds to results.json.
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { Isotropic } from '../../../mechanics/mixtures';
import type { Rows } from '../../../mechanics/tensors';
import type { ClosedForms, Mixture } from '../../shared/linear/bounds';
import type { Physics } from '../../shared/linear/physics';
import type { EstimateInputs } from './inputs';
import type { MeasuredShapes } from './shapes';

export type TensorName = 'strongContrastFirst' | 'strongContrastSecond' | 'fourierUpper' | 'fourierLower' | 'solved';
/** A tensor is given by its nearest isotropic solid. */
export type Estimates<Value = number> = ClosedForms<Value> & Partial<Record<TensorName, Value>>;

export interface PropertyEstimates {
  mixture: Mixture;
  estimates: Estimates<Isotropic>;
  tensors: Partial<Record<TensorName, Rows>>;
  shapes: MeasuredShapes[];
}

export type Property = Physics['property'];

export interface EstimatesResult extends Partial<Record<'bulk' | 'shear' | 'young' | 'conductivity', Estimates>> {
  mixtures: Partial<Record<Property, Mixture>>;
  tensors: Partial<Record<Property, PropertyEstimates['tensors']>>;
  shapes: MeasuredShapes[];
  /** For each axis, distances and the chance that two points so far apart both lie in the phase. */
  twoPoint: { phase: string; fraction: number; alongAxes: Triple<[number, number][]> }[];
  lengthUnit: LengthUnit;
  settings: Pick<EstimateInputs, 'fromImage' | 'solved' | 'order' | 'arrangement'>;
}
