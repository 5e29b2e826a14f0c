// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { Triple } from '../../../common/geometry';
import type { Fit } from './align';
import type { Deviation, Powder } from './deviation';
import type { LatticeInputs } from './inputs';
import type { Mechanics } from './mechanics';
import type { StrutSummary } from './struts';

export interface LatticeResult extends Pick<LatticeInputs, 'thinBelow' | 'buildDirection'> {
  design: { name: string; description: string };
  fit: Fit;
  deviation: Deviation;
  powder: Powder;
  /** Null for a sheet or an STL. */
  struts: StrutSummary | null;
  /** Null unless both were solved. */
  mechanics: Mechanics | null;
  /** Of the deviation map, and the voxel that its picture passes through. */
  scale: ColourScale;
  through: Triple;
}
