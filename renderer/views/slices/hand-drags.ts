// What a drag on a slice does with the brush, or with the region that is being drawn.
import { axes, perAxis, type Triple } from '../../../app/common/geometry';
import { deliberate, type Drag } from '../../dragging';
import { useHand } from '../../stores/hand';
import { pointOf, type Point } from '../canvas';
import { boxDrag } from './box-drag';
import type { SliceFrame } from './slice-frame';

const still: Drag = { move: () => undefined };

/** Points nearer than this many voxels to the last add nothing but length to the recipe. */
const leastStep = 1;

function trailDrag(
  frame: SliceFrame,
  start: Triple,
  radius: number | undefined,
  end: (points: Triple[]) => unknown,
): Drag {
  const hand = useHand();
  hand.trail = { normal: frame.normal, points: [start], radius };
  const { points } = hand.trail;
  return {
    move(event) {
      const [next, last] = [frame.toVoxel(pointOf(event), start[frame.normal]), points[points.length - 1]];
      if (Math.hypot(...axes.map((axis) => next[axis] - last[axis])) >= Math.max(leastStep, (radius ?? 0) / 2))
        points.push(next);
    },
    end: () => void end(points),
  };
}

function regionBoxDrag(frame: SliceFrame, press: Point): Drag {
  const hand = useHand();
  const box = hand.region?.placement ? undefined : hand.region?.box;
  const corner = (pick: typeof Math.min): Triple =>
    perAxis((axis) => pick(box?.from[axis] ?? 0, box?.to[axis] ?? 0) / frame.volume.spacing[axis]);
  const boxAt = boxDrag(frame, press, box && [corner(Math.min), corner(Math.max)]);
  return {
    move(event) {
      const [from, to] = boxAt(pointOf(event)).map(hand.lengthsOf);
      hand.draft = { box: { from, to } };
    },
    end: () => void hand.commitDraft(),
  };
}

/** From inside a ball or a cylinder, a drag moves it. From anywhere else it draws one, from its middle to its rim. */
function roundDrag(frame: SliceFrame, start: Triple): Drag {
  const hand = useHand();
  const [{ ball, cylinder } = {}, pressed] = [hand.region, hand.lengthsOf(start)];
  const apart = (one: Triple, other: Triple): number =>
    Math.hypot(...frame.axes.map((axis) => one[axis] - other[axis]));
  const middle = ball?.centre ?? (cylinder && perAxis((axis) => (cylinder.from[axis] + cylinder.to[axis]) / 2));
  const isMoved = middle !== undefined && apart(middle, pressed) < 0.8 * (ball ?? cylinder ?? { radius: 0 }).radius;
  const length = frame.volume.size[frame.normal] * frame.volume.spacing[frame.normal];
  const along = (depth: number): Triple => perAxis((axis) => (axis === frame.normal ? depth : pressed[axis]));
  return {
    move(event) {
      const now = hand.lengthsOf(frame.toVoxel(pointOf(event), start[frame.normal]));
      const moved = (point: Triple): Triple =>
        perAxis((axis) => Number((point[axis] + now[axis] - pressed[axis]).toPrecision(6)));
      const radius = Number(Math.max(apart(now, pressed), frame.volume.spacing[0]).toPrecision(4));
      if (isMoved && ball) hand.draft = { ball: { ...ball, centre: moved(ball.centre) } };
      else if (isMoved && cylinder)
        hand.draft = { cylinder: { ...cylinder, from: moved(cylinder.from), to: moved(cylinder.to) } };
      else if (hand.kind === 'ball') hand.draft = { ball: { centre: pressed, radius } };
      else hand.draft = { cylinder: { from: along(0), to: along(length), radius } };
    },
    end: () => void hand.commitDraft(),
  };
}

/** `slice` is the index of the one that is shown. */
export function handDrag(frame: SliceFrame, press: Point, slice: number): Drag {
  const hand = useHand();
  const start = frame.toVoxel(press, slice + 0.5);
  if (hand.tool === 'paint' || hand.tool === 'erase') return trailDrag(frame, start, hand.radius, hand.commitStroke);
  if (hand.tool !== 'region' || hand.kind === 'piece') return { ...still, end: () => void hand.click(start) };
  if (hand.kind === 'box') return deliberate(regionBoxDrag(frame, press));
  if (hand.kind !== 'outline') return hand.kind ? deliberate(roundDrag(frame, start)) : still;
  return trailDrag(frame, start, undefined, (points) => {
    const corners = points
      .map(hand.lengthsOf)
      .map((point): [number, number] => [point[frame.axes[0]], point[frame.axes[1]]]);
    return hand.commitContour(frame.normal, corners, hand.lengthsOf(start)[frame.normal]);
  });
}
