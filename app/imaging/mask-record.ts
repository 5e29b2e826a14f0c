import type { MaskFacts } from '../engine/protocol/surface-jobs';
import type { Statistics } from '../engine/protocol/volume-jobs';
import type { StoredMask } from './specimen';

export interface Mask extends StoredMask, MaskFacts {
  /** Of the grey values inside. */
  statistics: Statistics;
  /** Its outermost voxels, if it holds all of the solid. Otherwise it keeps a margin inside the specimen's surface. */
  surface?: number;
}
