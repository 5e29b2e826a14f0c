// What the study adds to results.json.
import type { Triple } from '../../../common/geometry';
import type { TrainingCell } from '../../../engine/protocol/fast-jobs';
import type { FastResult } from '../../shared/fast/result';
import type { ReducedInputs } from './inputs';
import type { Training } from './train';

export interface ReducedResult extends FastResult, Pick<ReducedInputs, 'method' | 'boundary'> {
  /** Of the phases that are not elastic. */
  subsets: number;
  modes: number;
  shapes: TrainingCell['shapes'];
  training: Pick<Training, 'solves' | 'seconds'>;
  grid: { voxels: Triple; boxel: Triple; cells: Triple };
}
