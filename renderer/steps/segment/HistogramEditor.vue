<!-- The grey values, with a handle for each threshold. -->
<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { formatNumber } from '../../../app/common/format';
import { phaseColour } from '../../../app/common/colours';
import { clamp } from '../../../app/common/geometry';
import { coarsen, edgeOf, type Histogram } from '../../../app/common/histogram';
import { arrowOf, followDrag } from '../../dragging';

const props = defineProps<{ histogram: Histogram; thresholds: number[] }>();
const emit = defineEmits<{ preview: [thresholds: number[]]; commit: [] }>();
const plot = useTemplateRef('plot');

const low = computed(() => edgeOf(props.histogram, -1));
const high = computed(() => edgeOf(props.histogram, props.histogram.counts.length - 1));
const percentOf = (value: number): number => clamp((100 * (value - low.value)) / (high.value - low.value), 0, 100) || 0;
/** In percent of its own width. Near an end, a handle's label stays inside the plot. */
const labelShift = (value: number): number => clamp(50, 100 - 7 * (100 - percentOf(value)), 7 * percentOf(value));

const outline = computed(() => {
  const bars = coarsen(props.histogram, 256);
  const tallest = Math.max(...bars.counts);
  // A square root keeps a rare phase visible beside a common one.
  const steps = bars.counts.map(
    (count, bin) => `V${100 - 96 * Math.sqrt(count / tallest)}H${percentOf(edgeOf(bars, bin))}`,
  );
  return `M0 100${steps.join('')}V100Z`;
});
const bands = computed(() =>
  [low.value, ...props.thresholds].map((start, band) => [
    percentOf(start),
    percentOf(props.thresholds.at(band) ?? high.value),
  ]),
);

/** Thresholds lie on the edges of bins, where the fractions are exact, and keep their order. */
function move(handle: number, value: number): void {
  const { firstEdge, binWidth } = props.histogram;
  const [below, above] = [[low.value, ...props.thresholds][handle], props.thresholds.at(handle + 1) ?? high.value];
  const edge = edgeOf(
    props.histogram,
    Math.round((clamp(value, below + binWidth, above - binWidth) - firstEdge) / binWidth),
  );
  emit(
    'preview',
    props.thresholds.map((threshold, position) => (position === handle ? edge : threshold)),
  );
}

function valueAt({ clientX }: PointerEvent): number {
  const box = plot.value?.getBoundingClientRect() ?? { left: 0, width: 1 };
  return low.value + ((clientX - box.left) / box.width) * (high.value - low.value);
}

function grab(press: PointerEvent): void {
  if (props.thresholds.length === 0) return;
  const distances = props.thresholds.map((threshold) => Math.abs(threshold - valueAt(press)));
  const handle = distances.indexOf(Math.min(...distances));
  move(handle, valueAt(press));
  followDrag(press, { move: (event) => move(handle, valueAt(event)), end: () => emit('commit') });
}

function nudge(handle: number, event: KeyboardEvent): void {
  const arrow = arrowOf(event);
  if (!arrow) return;
  event.preventDefault();
  const step = Math.max(props.histogram.binWidth, (high.value - low.value) / 256) * (event.shiftKey ? 10 : 1);
  move(handle, props.thresholds[handle] + (arrow[0] - arrow[1]) * step);
}
</script>

<template>
  <figure>
    <div ref="plot" class="plot" @pointerdown="grab">
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label="Histogram of the grey values">
        <clipPath id="histogram-outline"><path :d="outline" /></clipPath>
        <rect
          v-for="([start, end], band) in bands"
          :key="band"
          :x="start"
          :width="Math.max(0, end - start)"
          height="100"
          :fill="phaseColour(band)"
          clip-path="url(#histogram-outline)"
        />
      </svg>
      <div
        v-for="(threshold, handle) in thresholds"
        :key="handle"
        class="handle"
        role="slider"
        tabindex="0"
        :aria-label="`Threshold ${handle + 1}`"
        :aria-valuenow="threshold"
        :aria-valuemin="low"
        :aria-valuemax="high"
        :style="{ left: `${percentOf(threshold)}%` }"
        @keydown="nudge(handle, $event)"
        @keyup="emit('commit')"
      >
        <span :style="{ transform: `translateX(-${labelShift(threshold)}%)` }">{{ formatNumber(threshold, 5) }}</span>
      </div>
    </div>
    <figcaption class="row hint">
      <span>{{ formatNumber(histogram.firstEdge, 5) }}</span>
      <span>Grey value; height is √voxels</span>
      <span>{{ formatNumber(high, 5) }}</span>
    </figcaption>
  </figure>
</template>

<style scoped>
.plot {
  position: relative;
  height: 150px;
  border-radius: 6px;
  background: var(--raised);
  cursor: ew-resize;
  touch-action: none;
  user-select: none;
}
svg {
  width: 100%;
  height: 100%;
}
.handle {
  position: absolute;
  top: 0;
  width: 2px;
  height: 100%;
  background: var(--text);
}
.handle span {
  position: absolute;
  padding: 1px 7px;
  border-radius: 9px;
  background: var(--text);
  color: var(--panel);
  white-space: nowrap;
}
figcaption {
  justify-content: space-between;
}
</style>
