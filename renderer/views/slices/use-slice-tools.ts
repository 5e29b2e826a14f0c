// What the pointer and the keys do in a slice view.
import { watch, type Ref } from 'vue';
import { clamp, perAxis, type Triple } from '../../../app/common/geometry';
import { arrowOf, deliberate, followDrag, type Drag } from '../../dragging';
import { useBrush } from '../../stores/brush';
import { useCrack } from '../../stores/crack';
import { useCrop } from '../../stores/crop';
import { useView, type Tool } from '../../stores/view';
import { pointOf, type Point } from '../canvas';
import { boxDrag } from './box-drag';
import { handDrag } from './hand-drags';
import type { Measurement } from './measurement';
import type { Measuring } from './use-measuring';
import { zoomed, type Camera, type SliceFrame } from './slice-frame';

export interface SliceTools {
  press(event: PointerEvent): void;
  wheel(event: WheelEvent): void;
  key(event: KeyboardEvent): void;
}

function cropDrag(frame: SliceFrame, start: Point): Drag {
  const crop = useCrop();
  const boxAt = boxDrag(frame, start, crop.box);
  return { move: (event) => (crop.draft = boxAt(pointOf(event))), end: () => void crop.commit() };
}

/** A straight cut from one end of the drag to the other, one voxel wide, through all slices. */
function notchDrag(frame: SliceFrame, start: Triple): Drag {
  const [view, crack, { size }] = [useView(), useCrack(), frame.volume];
  const inside = (place: Triple): Triple => perAxis((axis) => clamp(Math.floor(place[axis]), 0, size[axis] - 1));
  return {
    move(event) {
      const [from, to] = [inside(start), inside(frame.toVoxel(pointOf(event), 0))];
      const [across, down] = frame.axes;
      const along = Math.abs(to[across] - from[across]) >= Math.abs(to[down] - from[down]) ? across : down;
      crack.draft = {
        from: perAxis((axis) =>
          axis === frame.normal ? 0 : axis === along ? Math.min(from[axis], to[axis]) : from[axis],
        ),
        size: perAxis((axis) =>
          axis === frame.normal ? size[axis] : axis === along ? Math.abs(to[axis] - from[axis]) + 1 : 1,
        ),
      };
    },
    end() {
      if (!crack.draft) return;
      void crack.setNotch(crack.draft);
      view.tool = 'crosshair';
    },
  };
}

export function useSliceTools(
  frameOf: () => SliceFrame | undefined,
  camera: Ref<Camera>,
  { measurement, drag }: Measuring,
): SliceTools {
  const [view, brush] = [useView(), useBrush()];
  let measuring = false;
  const centreOfCursor = (): Triple => perAxis((axis) => view.cursor[axis] + 0.5);

  function pan(x: number, y: number): void {
    camera.value = { ...camera.value, pan: [camera.value.pan[0] + x, camera.value.pan[1] + y] };
  }

  watch(
    () => view.visits,
    () => {
      const frame = frameOf();
      if (!frame || camera.value.zoom <= 1) return;
      const [x, y] = frame.toCanvas(centreOfCursor());
      pan(frame.width / 2 - x, frame.height / 2 - y);
    },
  );

  function step(frame: SliceFrame, across: number, down: number, through: number): void {
    const steps = [across, down * Math.sign(frame.steps[1])];
    view.moveCursor(
      perAxis((axis) => view.cursor[axis] + (axis === frame.normal ? through : steps[frame.axes.indexOf(axis)])),
    );
    measuring &&= through === 0;
    if (measuring && measurement.value) measurement.value.places[1] = centreOfCursor();
  }

  function paint(place: Triple): void {
    brush.paint(perAxis((axis) => clamp(Math.floor(place[axis]), 0, (view.grey?.size[axis] ?? 1) - 1)));
  }

  function contrast(x: number, y: number): void {
    const [black, white] = view.greyWindow;
    const [level, half] = [
      (black + white) / 2 + (y * (white - black)) / 300,
      ((white - black) / 2) * Math.exp(x / 200),
    ];
    view.chosenWindow = [level - half, level + half];
  }

  function press(event: PointerEvent): void {
    const frame = frameOf();
    if (!frame) return;
    const voxelAt = (moved: PointerEvent): Triple => frame.toVoxel(pointOf(moved), view.cursor[frame.normal]);
    const start = voxelAt(event);
    const measure = (kind: Measurement['kind']): Drag => {
      measuring = false;
      return drag(kind, start, voxelAt);
    };
    const drags: Record<Tool, () => Drag> = {
      pan: () => ({ move: (_, x, y) => pan(x, y) }),
      contrast: () => ({ move: (_, x, y) => contrast(x, y) }),
      crop: () => deliberate(cropDrag(frame, pointOf(event))),
      hand: () => handDrag(frame, pointOf(event), view.cursor[frame.normal]),
      notch: () => deliberate(notchDrag(frame, start)),
      brush() {
        paint(start);
        let last = start;
        const move = (moved: PointerEvent): void => {
          const [from, to] = [last, (last = voxelAt(moved))];
          const steps = Math.ceil(Math.max(...to.map((place, axis) => Math.abs(place - from[axis]))));
          for (let done = 1; done <= steps; done++)
            paint(perAxis((axis) => from[axis] + ((to[axis] - from[axis]) * done) / steps));
        };
        return { move, end: () => void brush.commit() };
      },
      crosshair() {
        view.pick(start);
        return { move: (moved) => view.pick(voxelAt(moved)) };
      },
      ruler: () => measure('ruler'),
      angle: () => measure('angle'),
      diameter: () => measure('diameter'),
    };
    followDrag(
      event,
      drags[event.button === 2 ? 'contrast' : event.button === 1 || event.shiftKey ? 'pan' : view.tool](),
    );
  }

  function wheel(event: WheelEvent): void {
    const frame = frameOf();
    if (!frame) return;
    if (event.ctrlKey || event.metaKey || view.tool === 'pan')
      camera.value = zoomed(frame, camera.value, Math.exp(-event.deltaY / 400), pointOf(event));
    else step(frame, 0, 0, -Math.sign(event.deltaY));
  }

  function key(event: KeyboardEvent): void {
    const [frame, arrow] = [frameOf(), arrowOf(event)];
    if (!frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const zoom = (factor: number) => (): unknown =>
      (camera.value = zoomed(frame, camera.value, factor, frame.toCanvas(centreOfCursor())));
    const actions: Partial<Record<string, () => unknown>> = {
      PageUp: () => step(frame, 0, 0, event.shiftKey ? 10 : 1),
      PageDown: () => step(frame, 0, 0, event.shiftKey ? -10 : -1),
      ...{ '+': zoom(1.25), '=': zoom(1.25), '-': zoom(0.8), '0': view.reset },
      m: () =>
        (measuring = !measuring) &&
        (measurement.value = { kind: 'ruler', places: [centreOfCursor(), centreOfCursor()] }),
      b() {
        if (view.tool === 'hand') handDrag(frame, frame.toCanvas(centreOfCursor()), view.cursor[frame.normal]).end?.();
        if (view.tool !== 'brush') return;
        paint(view.cursor);
        void brush.commit();
      },
      Escape: () => (measurement.value = undefined),
    };
    const act = arrow
      ? (): unknown => (event.shiftKey ? pan(20 * arrow[0], 20 * arrow[1]) : step(frame, ...arrow, 0))
      : actions[event.key];
    if (!act) return;
    event.preventDefault();
    act();
  }

  return { press, wheel, key };
}
