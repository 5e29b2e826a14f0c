// A crop starts as the whole volume, so a later first voxel would push its far side past the end.
import { perAxis, type Triple } from '../../app/common/geometry';
import { setAt } from '../../app/common/input-path';
import type { Write } from '../forms/schema';

/** Makes the changes in `crop`. One of `from` shrinks the size as far as it must to stay within `whole`. */
export function changeCrop(
  crop: { from?: number[]; size?: number[] },
  changes: Parameters<Write>[0],
  whole: Triple | undefined,
): void {
  for (const [path, value] of changes) setAt(crop, path, value);
  const { from, size } = crop;
  if (!whole || !from || !size || changes.some(([[key]]) => key !== 'from')) return;
  const room = perAxis((axis) => whole[axis] - from[axis]);
  // A first voxel beyond the end is left for the project to refuse, with its reason.
  crop.size = perAxis((axis) => (room[axis] >= 1 ? Math.min(size[axis], room[axis]) : size[axis]));
}
