// The ruler, the angle and the diameter of one slice view, straight or oblique.
import { computed, ref, watch, type ComputedRef, type Ref } from 'vue';
import { formatNumber } from '../../../app/common/format';
import { clamp, perAxis, type Triple } from '../../../app/common/geometry';
import type { VoxelArray } from '../../../app/common/voxel-types';
import { getPlane } from '../../api';
import type { Drag } from '../../dragging';
import { useFieldView } from '../../stores/field';
import { useSlices } from '../../stores/slices';
import { useView } from '../../stores/view';
import { useLatest } from '../../use-latest';
import { backdrop, highlight, strokeLines, write, type Point } from '../canvas';
import { readingOf, type Measure, type Measurement } from './measurement';

export interface Measuring {
  measurement: Ref<Measurement | undefined>;
  measure: ComputedRef<Measure>;
  /** For the view's label. Empty without a measurement. */
  words: ComputedRef<string>;
  /** A ruler is dragged. The others take three clicks. */
  drag: (kind: Measurement['kind'], start: Triple, placeOf: (event: PointerEvent) => Triple) => Drag;
  draw(context: CanvasRenderingContext2D, toCanvas: (place: Triple) => Point, width: number): void;
}

function drawCircle(context: CanvasRenderingContext2D, [[x, y], ...others]: Point[]): void {
  const [[ax, ay], [bx, by]] = others.map(([across, down]) => [across - x, down - y]);
  const [area, a, b] = [2 * (ax * by - ay * bx), ax * ax + ay * ay, bx * bx + by * by];
  if (area === 0) return;
  const centre = [(by * a - ay * b) / area, (ax * b - bx * a) / area];
  context.beginPath();
  context.arc(x + centre[0], y + centre[1], Math.hypot(...centre), 0, 2 * Math.PI);
  Object.assign(context, { strokeStyle: highlight, lineWidth: 1.5 }).stroke();
}

function drawProfile(context: CanvasRenderingContext2D, values: VoxelArray, width: number): void {
  const known = [...values].filter(Number.isFinite);
  if (known.length < 2) return;
  const [least, most, length] = [Math.min(...known), Math.max(...known), Math.min(260, width - 16)];
  const points = [...values].map((value, at): Point => [
    56 + ((length - 56) * at) / (values.length - 1),
    70 - (56 * (value - least)) / (most - least || 1),
  ]);
  Object.assign(context, { fillStyle: `${backdrop}e0` }).fillRect(4, 4, length + 2, 76);
  strokeLines(
    context,
    points.slice(1).map((point, at) => [points[at], point]),
    highlight,
    1.5,
  );
  write(context, 'in this slice', [length, 72], 'right');
  write(context, formatNumber(most), [50, 14], 'right');
  write(context, formatNumber(least), [50, 70], 'right');
}

/** `holds` says whether a place lies in the plane that is shown. */
export function useMeasuring(holds: (place: Triple) => boolean): Measuring {
  const [view, field, { settings }] = [useView(), useFieldView(), useSlices()];
  const measurement = ref<Measurement>();
  watch([() => view.resets, () => view.grey?.key], () => (measurement.value = undefined));
  const shown = computed(() => (measurement.value?.places.every(holds) ? measurement.value : undefined));
  const measure = computed<Measure>(() => {
    const reciprocal = view.overlay === 'field' ? field.scale?.reciprocal : undefined;
    return reciprocal
      ? { edges: reciprocal, unit: '1/nm' }
      : { edges: view.grey?.spacing ?? [1, 1, 1], unit: view.lengthUnit };
  });
  const reading = computed(() => (shown.value ? readingOf(shown.value, measure.value) : ''));

  const profile = useLatest(
    () =>
      settings.profile && view.grey && shown.value?.kind === 'ruler'
        ? { key: view.grey.key, ends: shown.value.places }
        : undefined,
    ({ key, ends: [start, end] }) => {
      const way = perAxis((axis) => end[axis] - start[axis]);
      const steps = clamp(Math.ceil(2 * Math.hypot(...way)), 1, 1000);
      return getPlane(key, {
        origin: start,
        across: perAxis((axis) => way[axis] / steps),
        down: [0, 0, 0],
        size: [steps + 1, 1],
      });
    },
  );

  function drag(kind: Measurement['kind'], start: Triple, placeOf: (event: PointerEvent) => Triple): Drag {
    const earlier = shown.value?.kind === kind && shown.value.places.length < 3 ? shown.value.places : [];
    const fixed = kind === 'ruler' ? [start] : earlier;
    measurement.value = kind === 'ruler' ? undefined : { kind, places: [...fixed, start] };
    return { move: (event) => (measurement.value = { kind, places: [...fixed, placeOf(event)] }) };
  }

  function draw(context: CanvasRenderingContext2D, toCanvas: (place: Triple) => Point, width: number): void {
    if (!shown.value) return;
    if (profile.value) drawProfile(context, profile.value, width);
    const { kind, places } = shown.value;
    const points = places.map(toCanvas);
    const lines = kind === 'diameter' ? [] : points.slice(1).map((point, at): [Point, Point] => [points[at], point]);
    strokeLines(context, lines, backdrop, 4);
    strokeLines(context, lines, highlight, 2);
    if (kind === 'diameter' && points.length === 3) drawCircle(context, points);
    for (const [x, y] of points) Object.assign(context, { fillStyle: highlight }).fillRect(x - 3, y - 3, 6, 6);
    const middle = points.reduce((total, [x]) => total + x, 0) / points.length;
    write(context, reading.value, [middle, Math.min(...points.map(([, y]) => y)) - 12], 'center', highlight);
  }

  const words = computed(() => (reading.value ? `, ${shown.value?.kind} ${reading.value}` : ''));
  return { measurement, measure, words, drag, draw };
}
