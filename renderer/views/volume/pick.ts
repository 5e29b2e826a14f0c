import { axes, clamp, perAxis, type Box, type Triple } from '../../../app/common/geometry';
import { surfaceLevel } from '../../../app/common/levels';
import type { Point } from '../canvas';
import type { Projection } from './camera';
import type { Scene } from './scene-request';

/** The voxel in the middle of the first cell that is drawn under a point of the view. */
export function voxelUnder(
  [x, y]: Point,
  { right, up, forward, focus, width, height, scale }: Projection,
  { targets, origin, spacing, blocks: { from, step } }: Scene,
): Triple | undefined {
  if (!targets) return undefined;
  const { size, levels } = targets;
  const through = perAxis(
    (axis) => focus[axis] + ((x - width / 2) * right[axis] - (y - height / 2) * up[axis]) / scale,
  );
  // The scene is at most one long on each side.
  for (let depth = -1; depth < 1; depth += Math.min(...spacing) / 2) {
    const cell = perAxis((axis) => Math.round((through[axis] + depth * forward[axis] - origin[axis]) / spacing[axis]));
    if (axes.some((axis) => cell[axis] < 0 || cell[axis] >= size[axis])) continue;
    if (levels[(cell[2] * size[1] + cell[1]) * size[0] + cell[0]] > surfaceLevel)
      return perAxis((axis) => from[axis] + (cell[axis] - 1) * step[axis] + (step[axis] >> 1));
  }
  return undefined;
}

/** The voxels around what an enlarged view shows in its middle. Nothing if the scene has no finer ones to show. */
export function detailIn(projection: Projection, scene: Scene, { from, size }: Box): Box | undefined {
  const { width, height, scale } = projection;
  const around = [0, -0.2, 0.2].flatMap((across) =>
    [0, -0.2, 0.2].map((down): Point => [(0.5 + across) * width, (0.5 + down) * height]),
  );
  const middle = around.map((point) => voxelUnder(point, projection, scene)).find(Boolean);
  if (!middle || Math.max(...scene.blocks.step) === 1) return undefined;
  const reach = perAxis(
    (axis) => (0.5 * Math.max(width, height) * scene.blocks.step[axis]) / scale / scene.spacing[axis],
  );
  const [first, end] = [-1, 1].map((side) =>
    perAxis((axis) =>
      clamp(Math.round(middle[axis] + side * Math.max(16, reach[axis])), from[axis], from[axis] + size[axis]),
    ),
  );
  return axes.every((axis) => end[axis] > first[axis])
    ? { from: first, size: perAxis((axis) => end[axis] - first[axis]) }
    : undefined;
}
