// A crop starts as the whole volume, so a later first voxel would push its far side past the end.
import { perAxis, type Triple } from '../../app/common/geometry';
import { setAt } from '../../app/common/input-path';
import type { Write } from '../forms/schema';

/** Like `write`, but a change of `from` shrinks the size as far as it must to stay within `whole`. */
export function cropWriter(write: Write, crop: { from?: number[]; size?: number[] }, whole: Triple | undefined): Write {
  return (changes) => {
    const { size } = crop;
    if (!whole || !size || changes.some(([[key]]) => key !== 'from')) return write(changes);
    const moved = { from: [...(crop.from ?? [0, 0, 0])] as number[] | undefined };
    for (const [path, value] of changes) setAt(moved, path, value);
    const room = perAxis((axis) => whole[axis] - (moved.from?.[axis] ?? 0));
    // A first voxel beyond the end is left for the project to refuse, with its reason.
    return write([
      ...changes,
      [['size'], perAxis((axis) => (room[axis] >= 1 ? Math.min(size[axis], room[axis]) : size[axis]))],
    ]);
  };
}
