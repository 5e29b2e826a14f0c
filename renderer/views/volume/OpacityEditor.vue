<!-- The opacity over the range of the colours, as points to drag up and down. -->
<script setup lang="ts">
import { computed } from 'vue';
import { clamp } from '../../../app/common/geometry';
import { arrowOf, followDrag } from '../../dragging';

defineProps<{ background: string }>();
const opacity = defineModel<number[]>({ required: true });
const height = 56;
const across = (point: number): number => (100 * point) / (opacity.value.length - 1);
const outline = computed(
  () =>
    `polygon(0 100%, ${opacity.value.map((value, point) => `${across(point)}% ${100 - 100 * value}%`).join()}, 100% 100%)`,
);

function raise(point: number, by: number): void {
  opacity.value = opacity.value.map((value, other) => (other === point ? clamp(value + by, 0, 1) : value));
}
function press(point: number, event: KeyboardEvent): void {
  const arrow = arrowOf(event);
  if (!arrow) return;
  event.preventDefault();
  raise(point, 0.05 * (arrow[0] - arrow[1]));
}
</script>

<template>
  <div class="editor" :style="{ height: `${height}px` }">
    <div class="fill" :style="{ background, clipPath: outline }" />
    <span
      v-for="(value, point) in opacity"
      :key="point"
      role="slider"
      tabindex="0"
      aria-orientation="vertical"
      :aria-label="`Opacity at ${across(point)} % of the range`"
      :aria-valuenow="Math.round(100 * value)"
      :style="{ left: `${across(point)}%`, bottom: `${100 * value}%` }"
      @pointerdown="followDrag($event, { move: (_, __, y) => raise(point, -y / height) })"
      @keydown="press(point, $event)"
    />
  </div>
</template>

<style scoped>
.editor {
  position: relative;
  margin: 8px;
  outline: 1px solid var(--line);
  background: var(--raised);
}
.fill {
  height: 100%;
}
span {
  position: absolute;
  width: 14px;
  height: 14px;
  border: 2px solid var(--text);
  border-radius: 50%;
  background: var(--panel);
  cursor: ns-resize;
  touch-action: none;
  transform: translate(-50%, 50%);
}
</style>
