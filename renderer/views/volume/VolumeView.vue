<script setup lang="ts">
import { Columns2, SlidersHorizontal } from '@lucide/vue';
import { useElementSize, watchDebounced } from '@vueuse/core';
import {
  computed,
  onBeforeUnmount,
  onMounted,
  reactive,
  ref,
  shallowRef,
  useTemplateRef,
  watch,
  watchPostEffect,
} from 'vue';
import { formatNumber, formatSize } from '../../../app/common/format';
import { clamp, dot, perAxis, product, type Box, type Triple } from '../../../app/common/geometry';
import { arrowOf, followDrag } from '../../dragging';
import IconButton from '../../forms/IconButton.vue';
import PopoverButton from '../../forms/PopoverButton.vue';
import { useCrack } from '../../stores/crack';
import { useCrop } from '../../stores/crop';
import { usePart } from '../../stores/part';
import { usePins } from '../../stores/pins';
import { useScene } from '../../stores/scene';
import { useView } from '../../stores/view';
import { freshContext, write } from '../canvas';
import { drawPins } from '../pin-marks';
import { drawPartMarks } from '../part-marks';
import ViewFrame from '../ViewFrame.vue';
import { drawBearings, drawBox, firstOrbit, project, toCanvas } from './camera';
import { detailIn, voxelUnder } from './pick';
import PictureOptions from './PictureOptions.vue';
import type { Bounds } from './scene-request';
import SceneOptions from './SceneOptions.vue';
import { Stage } from './stage';
import { captionOfView, useComparison } from './use-comparison';
import { usePictures } from './use-pictures';
import { useSceneContent } from './use-scene-content';

const [view, crack, crop, part, pins, store] = [useView(), useCrack(), useCrop(), usePart(), usePins(), useScene()];
const [surface, overlay] = [useTemplateRef('surface'), useTemplateRef('overlay')];
const { width, height } = useElementSize(overlay);
/** The options open over the panel beside the views, where they hide nothing that they change. */
const views = computed(() => overlay.value?.closest<HTMLElement>('#views') ?? undefined);
const stage = shallowRef<Stage>();
const trouble = ref<string>();
const orbit = reactive(firstOrbit());
const dragging = ref(false);
/** What the finished picture shows. */
const drawn = ref<string>();
const detail = shallowRef<Box>();
const { scene, isCurrent } = useSceneContent(
  () => (width.value > 0 ? stage.value?.capacity : undefined),
  () => detail.value,
);
const extent = computed(() => scene.value?.extent ?? perAxis(() => 1));
const bounds = computed<Bounds & { scan: string }>((previous) => {
  const scan = String(extent.value);
  const whole = { centre: perAxis(() => 0), extent: extent.value };
  return { ...(scene.value?.bounds ?? (previous?.scan === scan ? previous : whole)), scan };
});
const projection = computed(() => project(orbit, bounds.value, width.value, height.value));
watchDebounced(
  [() => JSON.stringify(orbit), () => store.box, () => String(scene.value?.blocks.step)],
  () =>
    (detail.value =
      orbit.zoom > 1.5 && scene.value && store.box ? detailIn(projection.value, scene.value, store.box) : undefined),
  { debounce: 400 },
);

const crackScene = computed(() => {
  const size = view.grey?.size;
  return crack.grown && size && scene.value?.shows === 'crack'
    ? { ...crack.grown, size, extent: extent.value }
    : undefined;
});

const remark = computed(() => {
  const { blocks, detailStep, magnification } = scene.value ?? {};
  return [
    blocks && product(blocks.step) > 1 && `Reduced to ${formatSize(blocks.size)}`,
    detailStep && (product(detailStep) > 1 ? 'finer in the middle' : 'full resolution in the middle'),
    crackScene.value && 'Crack from red (first) to yellow',
    magnification && `Deformed × ${formatNumber(magnification, 2)}`,
  ]
    .filter(Boolean)
    .join('; ');
});

const comparison = useComparison(stage, useTemplateRef('beside'));
const pictures = usePictures({
  *panes(across, down, turn) {
    const seen = project(
      { ...orbit, azimuth: orbit.azimuth + turn },
      bounds.value,
      width.value,
      (width.value * down) / across,
    );
    for (const [pane, labels] of comparison.panes()) {
      if (!stage.value) return;
      stage.value.draw(pane, seen, across / width.value);
      yield { ...labels, picture: stage.value.canvas };
    }
  },
  paneCount: () => comparison.panes().length,
  isCurrent: () => isCurrent.value,
  restore: () => void draw(),
});

let [drawing, behind] = [false, false];
/** One picture at a time, so that a slow graphics card never builds a backlog. */
async function draw(): Promise<void> {
  behind = drawing;
  if (drawing || !stage.value || width.value === 0) return;
  drawing = true;
  const [shown, { software }] = [scene.value?.shows, stage.value.capacity];
  // Without a graphics card, the whole window waits for each picture, so it gets a budget of pixels.
  const budget = store.settings.style === 'volume' ? [20_000, 250_000] : [100_000, 1_500_000];
  const affordable = Math.sqrt(budget[dragging.value ? 0 : 1] / (width.value * height.value));
  // With a card, the picture is drawn finer than the screen, which smooths its edges.
  const density = software ? Math.min(1, affordable) : Math.max(2, devicePixelRatio);
  comparison.draw(projection.value, density);
  stage.value.draw('live', projection.value, density);
  await stage.value.drawn();
  [drawing, drawn.value] = [false, shown];
  if (behind) await draw();
}

watch(scene, (content) => stage.value?.show('live', content));
watch(crackScene, (content) => stage.value?.showCrack('live', content));
watch([scene, crackScene, projection, dragging, comparison.kept], draw, { flush: 'post' });
watch(
  () => view.resets,
  () => Object.assign(orbit, firstOrbit()),
);
/** From a place in voxels to a point of the scene. */
const toScene = computed(() => {
  const size = scene.value && view.grey?.size;
  return size && ((place: Triple) => perAxis((axis) => (place[axis] / size[axis] - 0.5) * extent.value[axis]));
});
const cursor = computed(() => toScene.value?.(perAxis((axis) => view.cursor[axis] + 0.5)));
watchPostEffect(() => {
  const context = overlay.value && freshContext(overlay.value, width.value, height.value);
  if (!context || !toScene.value || !cursor.value) return;
  if (crop.box) drawBox(context, projection.value, crop.box.map(toScene.value));
  const [place, spacing] = [toScene.value, view.grey?.spacing ?? [1, 1, 1]];
  drawPartMarks(context, part.marks, (point) =>
    toCanvas(projection.value, place(perAxis((axis) => point[axis] / spacing[axis]))),
  );
  drawPins(context, pins.shown, (pin) => toCanvas(projection.value, place(pin.place)));
  drawBearings(context, projection.value, cursor.value);
  if (comparison.kept.value) write(context, captionOfView(), [10, 12], 'left');
});
watch(
  () => view.visits,
  () => {
    const { right, up, scale } = projection.value;
    const offset = cursor.value?.map((place, axis) => place - bounds.value.centre[axis]);
    if (offset && orbit.zoom > 1) orbit.pan = [-scale * dot(offset, right), scale * dot(offset, up)];
  },
);

onMounted(() => {
  stage.value = surface.value ? Stage.on(surface.value) : undefined;
  if (!stage.value)
    trouble.value =
      'The 3D view needs WebGL 2, which this computer or its graphics driver does not offer. The slices and the report work without it.';
});
onBeforeUnmount(() => {
  const leaving = stage.value;
  stage.value = undefined;
  leaving?.delete();
});

function lose(): void {
  if (stage.value)
    trouble.value = 'The graphics card has dropped the 3D view. Close the project and open it again to get it back.';
  stage.value = undefined;
}

function move(x: number, y: number, panning: boolean): void {
  if (panning) orbit.pan = [orbit.pan[0] + x, orbit.pan[1] + y];
  else
    Object.assign(orbit, {
      azimuth: orbit.azimuth - x / 120,
      elevation: clamp(orbit.elevation + y / 120, -Math.PI / 2, Math.PI / 2),
    });
}
function zoom(factor: number): void {
  orbit.zoom = clamp(orbit.zoom * factor, 0.2, 200);
}
function pickAt({ offsetX, offsetY }: PointerEvent): void {
  const found = scene.value && voxelUnder([offsetX, offsetY], projection.value, scene.value);
  if (found) view.pick(found);
}
function press(event: PointerEvent): void {
  const panning = event.button > 0 || event.shiftKey || view.tool === 'pan';
  followDrag(event, {
    move(_, x, y) {
      dragging.value = true;
      move(x, y, panning);
    },
    end() {
      if (!dragging.value && !panning) pickAt(event);
      dragging.value = false;
    },
  });
}
function key(event: KeyboardEvent): void {
  const arrow = arrowOf(event);
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (arrow) move(20 * arrow[0], 20 * arrow[1], event.shiftKey);
  else if (event.key === '0') view.reset();
  else if ('+=-'.includes(event.key)) zoom(event.key === '-' ? 0.8 : 1.25);
}
</script>

<template>
  <ViewFrame name="volume" title="3D">
    <template #head>
      <span class="grow hint one-line" :title="remark">{{ remark }}</span>
      <IconButton
        v-if="!trouble"
        :icon="Columns2"
        :label="comparison.kept.value ? 'End the comparison' : 'Keep this view, to compare another with it'"
        :aria-pressed="comparison.kept.value !== undefined"
        :disabled="!comparison.kept.value && !isCurrent"
        @click="comparison.toggle(scene, crackScene)"
      />
      <PopoverButton v-if="!trouble" label="3D options" side="left" :beside="views">
        <template #button><SlidersHorizontal /> Options</template>
        <SceneOptions />
        <PictureOptions v-if="stage" :pictures="pictures" :widest="stage.widest" />
      </PopoverButton>
    </template>
    <canvas
      v-show="comparison.kept.value"
      ref="beside"
      class="kept"
      role="img"
      :aria-label="`Kept for comparison: ${comparison.kept.value?.caption}`"
      @pointerdown="press"
      @wheel.prevent="zoom(Math.exp(-$event.deltaY / 600))"
    />
    <canvas ref="surface" :class="{ live: comparison.kept.value }" aria-hidden="true" @webglcontextlost="lose" />
    <canvas
      ref="overlay"
      :class="{ live: comparison.kept.value }"
      role="img"
      tabindex="0"
      aria-label="The specimen in 3D"
      :data-drawn="drawn"
      @pointerdown="press"
      @wheel.prevent="zoom(Math.exp(-$event.deltaY / 600))"
      @keydown="key"
      @contextmenu.prevent
    />
    <p v-if="trouble">{{ trouble }}</p>
  </ViewFrame>
</template>

<style scoped>
canvas {
  cursor: grab;
}
section .body > canvas:is(.kept, .live) {
  width: 50%;
}
section .body > canvas.live {
  left: 50%;
}
p {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
  padding: 30px;
  text-align: center;
}
</style>
