<!-- A slice through the crosshair at any angle. -->
<script setup lang="ts">
import { Wand } from '@lucide/vue';
import { useElementSize } from '@vueuse/core';
import { computed, ref, useTemplateRef, watch, watchPostEffect } from 'vue';
import { clamp, dot, perAxis, viewDirections, type Triple } from '../../../app/common/geometry';
import { get, getPlane, withQuery } from '../../api';
import { followDrag } from '../../dragging';
import IconButton from '../../forms/IconButton.vue';
import { useFieldView } from '../../stores/field';
import { useNotices } from '../../stores/notices';
import { useSlices } from '../../stores/slices';
import { useView } from '../../stores/view';
import { useLatest } from '../../use-latest';
import { freshContext, pointOf, type Point } from '../canvas';
import ViewFrame from '../ViewFrame.vue';
import { drawBearings } from '../volume/camera';
import { contourOf, drawContour } from './contour';
import { drawScaleBar } from './marks';
import { classColours, paintSlice } from './slice-pixels';
import { useMeasuring } from './use-measuring';

const [view, field, { settings }, { complain }] = [useView(), useFieldView(), useSlices(), useNotices()];
const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const zoom = ref(1);
const degree = Math.PI / 180;
/** A larger view is sampled more thinly, so that it still follows a slider. */
const mostSamples = 600_000;

const spacing = computed<Triple>(() => view.grey?.spacing ?? [1, 1, 1]);
const directions = computed(() => viewDirections(settings.turn * degree, settings.tilt * degree));
/** Pixels for each unit of length. */
const scale = computed(
  () =>
    (zoom.value * Math.min(width.value, height.value)) /
    Math.max(...perAxis((axis) => (view.grey?.size[axis] ?? 1) * spacing.value[axis])),
);
const offsetOf = (place: Triple): Triple =>
  perAxis((axis) => (place[axis] - view.cursor[axis] - 0.5) * spacing.value[axis]);
const inVoxels = (direction: Triple, pixels: number): Triple =>
  perAxis((axis) => (pixels * direction[axis]) / scale.value / spacing.value[axis]);
function toCanvas(place: Triple): Point {
  const [offset, { right, up }] = [offsetOf(place), directions.value];
  return [width.value / 2 + scale.value * dot(offset, right), height.value / 2 - scale.value * dot(offset, up)];
}
function toVoxel([x, y]: Point): Triple {
  const [across, down] = [
    inVoxels(directions.value.right, x - width.value / 2),
    inVoxels(directions.value.up, height.value / 2 - y),
  ];
  return perAxis((axis) => view.cursor[axis] + 0.5 + across[axis] + down[axis]);
}
const measuring = useMeasuring(
  (place) => Math.abs(dot(offsetOf(place), directions.value.forward)) < Math.min(...spacing.value) / 2,
);

const slice = useLatest(
  () => {
    if (!view.grey || width.value === 0) return undefined;
    const pitch = Math.max(1, Math.sqrt((width.value * height.value) / mostSamples), width.value / 2000);
    const size: Point = [Math.ceil(width.value / pitch), Math.ceil(height.value / pitch)];
    const [across, down] = [inVoxels(directions.value.right, pitch), inVoxels(directions.value.up, -pitch)];
    const classes = view.overlay !== 'none' || settings.contour ? view.segmentation?.key : undefined;
    return {
      grey: view.grey.key,
      classes,
      pitch,
      plane: { origin: toVoxel([pitch / 2, pitch / 2]), across, down, size },
    };
  },
  async ({ grey, classes, pitch, plane }) => {
    const [values, phases] = await Promise.all([getPlane(grey, plane), classes ? getPlane(classes, plane) : undefined]);
    return { values, phases, pitch, size: plane.size, normal: `${settings.turn} ${settings.tilt}` };
  },
);

const sheet = document.createElement('canvas');
const picture = computed(() => {
  if (!slice.value) return undefined;
  const { values, phases, size } = slice.value;
  const [image, isTinted] = [new ImageData(...size), view.overlay === 'phases' && !settings.contour];
  const colours = classColours(view.phases);
  const pixels = new Uint32Array(image.data.buffer);
  paintSlice(
    pixels,
    values,
    view.greyWindow,
    phases && isTinted ? { kind: 'phases', colours, classes: phases } : undefined,
  );
  for (let pixel = 0; pixel < pixels.length; pixel++) if (Number.isNaN(values[pixel])) pixels[pixel] = 0;
  Object.assign(sheet, { width: size[0], height: size[1] })
    .getContext('2d', { willReadFrequently: true })
    ?.putImageData(image, 0, 0);
  return { ...slice.value, contour: phases && settings.contour ? contourOf(phases, size[0]) : undefined };
});

watchPostEffect(() => {
  const context = canvas.value && freshContext(canvas.value, width.value, height.value);
  if (!context || !picture.value) return;
  const { pitch, size, contour } = picture.value;
  context.drawImage(sheet, 0, 0, size[0] * pitch, size[1] * pitch);
  if (contour) drawContour(context, contour, new DOMMatrix().scale(pitch));
  measuring.draw(context, toCanvas, width.value);
  const frame = {
    ...directions.value,
    width: width.value,
    height: height.value,
    scale: scale.value,
    focus: perAxis((): number => 0),
  };
  drawBearings(context, frame, frame.focus);
  context.translate(64, 0);
  drawScaleBar(context, frame, { edges: spacing.value, unit: view.lengthUnit });
});
watch(
  () => view.resets,
  () => (zoom.value = 1),
);

function press(event: PointerEvent): void {
  const placeOf = (moved: PointerEvent): Triple => toVoxel(pointOf(moved));
  const { tool } = view;
  if (tool === 'ruler' || tool === 'angle' || tool === 'diameter')
    followDrag(event, measuring.drag(tool, placeOf(event), placeOf));
  else view.pick(placeOf(event));
}
function wheel({ ctrlKey, metaKey, deltaY }: WheelEvent): void {
  if (ctrlKey || metaKey || view.tool === 'pan') zoom.value = clamp(zoom.value * Math.exp(-deltaY / 400), 0.2, 500);
  else {
    const step = perAxis((axis) => directions.value.forward[axis] / spacing.value[axis]);
    const longest = Math.sign(deltaY) * Math.max(...step.map(Math.abs));
    if (longest !== 0) view.moveCursor(perAxis((axis) => view.cursor[axis] + 0.5 + step[axis] / longest));
  }
}

async function follow(): Promise<void> {
  const voxel = { from: view.cursor, size: [1, 1, 1], step: [1, 1, 1] };
  const normal = await get<Triple>(withQuery('/flattest', { ...voxel, study: field.study?.id ?? '' }));
  const [turn, tilt] = [Math.atan2(normal[1], normal[0]), Math.asin(clamp(normal[2], -1, 1))].map((angle) =>
    Math.round(angle / degree),
  );
  Object.assign(settings, { turn, tilt });
}
</script>

<template>
  <ViewFrame :name="0" title="Oblique">
    <template #head>
      <input
        v-model.number="settings.turn"
        class="grow"
        type="range"
        min="-180"
        max="180"
        aria-label="Turn about z"
        :title="`Turn about z: ${settings.turn}°`"
      />
      <input
        v-model.number="settings.tilt"
        class="grow"
        type="range"
        min="-90"
        max="90"
        aria-label="Tilt"
        :title="`Tilt: ${settings.tilt}°`"
      />
      <span>{{ settings.turn }}°, {{ settings.tilt }}°</span>
      <IconButton
        :icon="Wand"
        label="Lay it through the defect or along the strut at the crosshair"
        :disabled="!view.segmentation"
        @click="follow().catch(complain)"
      />
    </template>
    <canvas
      ref="canvas"
      role="img"
      tabindex="0"
      :aria-label="`Oblique slice${measuring.words.value}`"
      :data-slice="picture?.normal"
      @pointerdown="press"
      @wheel.prevent="wheel"
    />
  </ViewFrame>
</template>

<style scoped>
input {
  min-width: 0;
  height: 24px;
}
canvas {
  cursor: crosshair;
}
</style>
