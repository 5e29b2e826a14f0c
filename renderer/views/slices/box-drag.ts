import { clamp, type Triple } from '../../../app/common/geometry';
import type { Point } from '../canvas';
import type { SliceFrame } from './slice-frame';

/** The first voxel, and the one after the last. */
type Corners = [first: Triple, end: Triple];

/** An edge is caught within this many pixels. */
const reach = 8;

/** The box for each place of the pointer. Near an edge, a drag moves that edge. Anywhere else it draws a new box. */
export function boxDrag(frame: SliceFrame, start: Point, known: Corners | undefined): (point: Point) => Corners {
  const before = known ?? [[0, 0, 0], frame.volume.size];
  const caught = [0, 1].map((side) =>
    before.findIndex((corner) => Math.abs(frame.toCanvas(corner)[side] - start[side]) < reach),
  );
  const fresh = caught.every((corner) => corner < 0);
  return (point) => {
    const [from, to] = [frame.toVoxel(start, 0), frame.toVoxel(point, 0)];
    const box: Corners = [[...before[0]], [...before[1]]];
    frame.axes.forEach((axis, side) => {
      if (!fresh && caught[side] < 0) return;
      const ends = [fresh ? from[axis] : before[1 - caught[side]][axis], to[axis]].map(Math.round);
      box[0][axis] = clamp(Math.min(...ends), 0, frame.volume.size[axis] - 1);
      box[1][axis] = clamp(Math.max(...ends), box[0][axis] + 1, frame.volume.size[axis]);
    });
    return box;
  };
}
