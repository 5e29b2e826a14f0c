// How a scan's values are laid out, whatever file holds them.
import type { Triple } from '../common/geometry';
import type { VoxelType } from '../common/voxel-types';

export interface Layout {
  size: Triple;
  /** As decoded: odd bit depths are widened to the next type. */
  type: VoxelType;
  /** Values side by side in each voxel. */
  channels: number;
}
