import type { Answers, Doubt } from '../../common/doubts';
import type { StepRuntime } from '../../engine/step-runtime';
import type { GreyVolume } from '../../scans/import';
import type { Shape } from '../operations/operation';

/** What each part of a reading is given. */
export interface Examination {
  grey: GreyVolume & Shape;
  answers: Answers;
  runtime: StepRuntime;
  /** It adds its own. */
  doubts: Doubt[];
}
