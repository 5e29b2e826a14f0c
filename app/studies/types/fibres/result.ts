// What the study adds to results.json.
import type { ColourScale } from '../../../common/blocks';
import type { LengthUnit } from '../../../common/format';
import type { Triple } from '../../../common/geometry';
import type { Rows } from '../../../mechanics/tensors';
import type { ErrorBudget } from '../../core/error-budget';
import type { Percentiles } from '../../shared/particles/distribution';

export interface FibresResult {
  phase: string;
  lengthUnit: LengthUnit;
  /** With those that the scan cuts. */
  count: number;
  whole: number;
  /** By number, corrected for the fibres that the scan cuts. Null where too few end in it. */
  meanLength: number | null;
  /** The plain mean of the pieces in the scan, which is too short if any is cut. */
  meanLengthSeen: number;
  /** Corrected in the same way. They stop at the longest piece in the scan, and a percentile beyond that is null. */
  lengths: Percentiles & { curve: [length: number, share: number][] };
  /** The share of the ends at which a trace ran into another fibre or a lump, and may have stopped too soon. */
  unclearEnds: number;
  /** The medians by length. The curvature is the inverse of the radius of a bend. */
  diameter: number;
  curvature: number | null;
  /** The mean of a ⊗ a by length (Advani and Tucker 1987). */
  tensor: Rows;
  /** Its eigenvalues, the largest first, with their directions. */
  principal: { share: number; direction: Triple }[];
  /** The phase's share of the specimen, and the share of the phase that belongs to a traced fibre. */
  fraction: number;
  traced: number;
  errorBudget: ErrorBudget;
  picture: { scale: ColourScale; through: Triple; filled: number };
}
