// What the study adds to results.json. Permeabilities are in the square of the unit of length.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { AxisName, Triple } from '../../../common/geometry';
import type { Rows } from '../../../mechanics/tensors';
import type { ErrorBudget } from '../../core/error-budget';

export interface DirectionalFlow {
  axis: AxisName;
  permeability: number;
  /** The same in other units. Null without a voxel size. */
  squareMetres: number | null;
  darcy: number | null;
  /** The share of the volume in the pores that lead through. */
  connectedPorosity: number;
  /** The mean speed over the mean velocity along the axis. This and the next two are null without a path. */
  tortuosity: number | null;
  /** The diameter of the largest ball that passes. */
  throat: number | null;
  kozenyCarman: number | null;
  /** Where the flow is fastest, with its speed over the mean flow. Null without a path. */
  fastest: { voxel: Triple; position: Triple; speed: number } | null;
  iterations: number;
  residual: number;
}

export type PermeabilityResult = (
  { permeability: Rows } | { apparentPermeability: number; area: number; length: number }
) & {
  boundary: 'periodic' | 'mirror' | 'specimen';
  lengthUnit: LengthUnit;
  /** The size of the box that was solved. */
  voxels: Triple;
  porosity: number;
  flows: DirectionalFlow[];
  errorBudget: ErrorBudget | null;
  /** Null without a path. */
  pictures: {
    axis: AxisName;
    through: Triple;
    speed: ColourScale;
    pressure: ColourScale;
    streamlines: ColourScale;
  } | null;
};
