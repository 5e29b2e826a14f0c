<script setup lang="ts">
import { computed, reactive } from 'vue';
import type { DirectionSurface } from '../../app/common/blocks';
import { clamp, standardView } from '../../app/common/geometry';
import { drawSurface } from '../../app/common/surface-mesh';
import { arrowOf, followDrag } from '../dragging';
import ColourBar from '../views/ColourBar.vue';

const props = defineProps<{ surface: DirectionSurface }>();
const angles = reactive({ ...standardView });
const drawing = computed(() => drawSurface(props.surface, angles));

function turn(x: number, y: number): void {
  angles.azimuth -= x / 80;
  angles.elevation = clamp(angles.elevation + y / 80, -1.5, 1.5);
}
function press(event: KeyboardEvent): void {
  const arrow = arrowOf(event);
  if (!arrow) return;
  event.preventDefault();
  turn(12 * arrow[0], 12 * arrow[1]);
}
</script>

<template>
  <section class="stack close">
    <h4>{{ surface.title }}</h4>
    <svg
      viewBox="-130 -130 260 260"
      role="img"
      tabindex="0"
      :aria-label="`${surface.title}. Drag or use the arrows to turn it.`"
      @pointerdown="followDrag($event, { move: (_, x, y) => turn(x, y) })"
      @keydown="press"
    >
      <g transform="scale(100)" stroke-width="0.006">
        <polygon
          v-for="({ points, colour }, facet) in drawing.facets"
          :key="facet"
          :points="points"
          :fill="colour"
          :stroke="colour"
        />
      </g>
      <g v-for="{ name, from, to, label, behind } in drawing.axes" :key="name" :opacity="behind ? 0.4 : 1">
        <line :x1="100 * from[0]" :y1="100 * from[1]" :x2="100 * to[0]" :y2="100 * to[1]" stroke="currentColor" />
        <text :x="100 * label[0]" :y="100 * label[1] + 4" text-anchor="middle" fill="currentColor">{{ name }}</text>
      </g>
    </svg>
    <ColourBar :scale="{ label: 'Modulus', unit: surface.unit, range: drawing.range }" map="viridis" />
  </section>
</template>

<style scoped>
svg {
  height: 230px;
  cursor: grab;
  touch-action: none;
  user-select: none;
}
</style>
