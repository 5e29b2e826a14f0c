<script setup lang="ts">
import { computed } from 'vue';
import type { ColourScale } from '../../app/common/blocks';
import { colourTable, cornerColours, hexOf, type ColourMap } from '../../app/common/colours';
import { formatNumber } from '../../app/common/format';

const props = defineProps<{ scale: ColourScale; map: ColourMap; extremes?: [number, number] }>();
const gradient = computed(() => `linear-gradient(to right, ${colourTable(props.map, 32).map(hexOf).join()})`);
const ticks = computed(() => {
  const [low, high] = props.scale.range;
  const [least, most] = props.extremes ?? props.scale.range;
  return [`${least < low ? '≤ ' : ''}${formatNumber(low, 3)}`, `${most > high ? '≥ ' : ''}${formatNumber(high, 3)}`];
});
</script>

<template>
  <figure v-if="scale.corners" aria-label="Colour key">
    <figcaption>
      <span class="one-line">{{ scale.label }}</span>
      <span v-for="(corner, at) in scale.corners" :key="corner" class="row">
        <span class="swatch" :style="{ background: cornerColours[at] }" />{{ corner }}
      </span>
    </figcaption>
  </figure>
  <figure v-else aria-label="Colour bar">
    <div class="bar" :style="{ background: gradient }" />
    <figcaption>
      <span>{{ ticks[0] }}</span>
      <span class="one-line">{{ scale.label }}{{ scale.unit ? ` (${scale.unit})` : '' }}</span>
      <span>{{ ticks[1] }}</span>
    </figcaption>
  </figure>
</template>

<style scoped>
.bar {
  height: 10px;
  border-radius: 2px;
}
figcaption {
  display: flex;
  justify-content: space-between;
  gap: 8px;
  font-size: 12px;
  white-space: nowrap;
}
</style>
