<script setup lang="ts">
import { computed } from 'vue';
import type { ColourScale } from '../../app/common/blocks';
import { keyOf, wordsOf } from '../../app/common/colour-key';
import { colourTable, hexOf, type ColourMap } from '../../app/common/colours';

/** Without `ends`, those of the scale's range. */
const props = defineProps<{ scale: ColourScale; map: ColourMap; ends?: string[] }>();
const gradient = computed(() => `linear-gradient(to right, ${colourTable(props.map, 32).map(hexOf).join()})`);
const words = computed(() => wordsOf(props.scale));
const ticks = computed(() => props.ends ?? props.scale.range.map((end) => words.value.show(end)));
</script>

<template>
  <figure v-if="keyOf(scale)" aria-label="Colour key">
    <figcaption>
      <span class="one-line">{{ scale.label }}</span>
      <span v-for="{ name, colour } in keyOf(scale)" :key="name" class="row">
        <span class="swatch" :style="{ background: colour }" />{{ name }}
      </span>
    </figcaption>
  </figure>
  <figure v-else aria-label="Colour bar">
    <div class="bar" :style="{ background: gradient }" />
    <figcaption>
      <span>{{ ticks[0] }}</span>
      <span class="one-line" :title="words.title">{{ words.title }}</span>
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
