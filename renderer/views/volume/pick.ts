import { axes, perAxis, type Triple } from '../../../app/common/geometry';
import type { Point } from '../canvas';
import type { Projection } from './camera';
import type { Scene } from './scene-request';

/** The first voxel of the reduced copy that is drawn under a point of the view. */
export function voxelUnder(
  [x, y]: Point,
  { right, up, forward, focus, width, height, scale }: Projection,
  { voxels, origin, spacing }: Scene,
): Triple | undefined {
  if (!voxels) return undefined;
  const { size, rgba } = voxels;
  const through = perAxis(
    (axis) => focus[axis] + ((x - width / 2) * right[axis] - (y - height / 2) * up[axis]) / scale,
  );
  // The scene is at most one long on each side.
  for (let depth = -1; depth < 1; depth += Math.min(...spacing) / 2) {
    const voxel = perAxis((axis) => Math.round((through[axis] + depth * forward[axis] - origin[axis]) / spacing[axis]));
    if (axes.some((axis) => voxel[axis] < 0 || voxel[axis] >= size[axis])) continue;
    if (rgba[4 * ((voxel[2] * size[1] + voxel[1]) * size[0] + voxel[0]) + 3] > 0)
      return perAxis((axis) => voxel[axis] - 1);
  }
  return undefined;
}
