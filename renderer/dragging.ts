export interface Drag {
  /** `x` and `y` are the pixels moved since the last call. */
  move(event: PointerEvent, x: number, y: number): void;
  end?(): void;
}

/** Follows the pointer from a press until it is let go, inside the element or outside. */
export function followDrag(press: PointerEvent, drag: Drag): void {
  const element = press.currentTarget as HTMLElement;
  const listening = new AbortController();
  const { signal } = listening;
  let last = press;
  element.setPointerCapture(press.pointerId);
  element.addEventListener(
    'pointermove',
    (event) => {
      drag.move(event, event.clientX - last.clientX, event.clientY - last.clientY);
      last = event;
    },
    { signal },
  );
  element.addEventListener(
    'lostpointercapture',
    () => {
      listening.abort();
      drag.end?.();
    },
    { signal },
  );
}

/** The direction of an arrow key, with y downward. */
export function arrowOf({ key }: KeyboardEvent): [x: number, y: number] | undefined {
  const arrows: Partial<Record<string, [number, number]>> = {
    ArrowLeft: [-1, 0],
    ArrowRight: [1, 0],
    ArrowUp: [0, -1],
    ArrowDown: [0, 1],
  };
  return arrows[key];
}

/** In pixels. A hand moves this far while it clicks. */
const slip = 4;

/** The same drag, which starts only once the pointer has gone further than a click takes it. */
export function deliberate(drag: Drag): Drag {
  let [across, down, hasStarted] = [0, 0, false];
  return {
    move(event, x, y) {
      [across, down] = [across + x, down + y];
      hasStarted ||= Math.hypot(across, down) > slip;
      if (hasStarted) drag.move(event, x, y);
    },
    end: () => hasStarted && drag.end?.(),
  };
}
