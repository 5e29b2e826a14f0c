<!-- Two ends of a range from 0 to 100. -->
<script setup lang="ts">
import { SliderRange, SliderRoot, SliderThumb, SliderTrack } from 'reka-ui';

defineProps<{ label: string }>();
const range = defineModel<number[]>({ required: true });
</script>

<template>
  <SliderRoot v-model="range" class="slider grow" :min-steps-between-thumbs="1">
    <SliderTrack class="track"><SliderRange class="range" /></SliderTrack>
    <SliderThumb v-for="end in ['from', 'to']" :key="end" class="thumb" :aria-label="`${label} ${end}`" />
  </SliderRoot>
</template>

<style scoped>
.slider {
  position: relative;
  display: flex;
  align-items: center;
  height: 24px;
  touch-action: none;
}
.track {
  position: relative;
  flex: 1;
  height: 6px;
  border-radius: 3px;
  background: var(--line);
}
.range {
  position: absolute;
  height: 100%;
  background: var(--accent);
}
.slider :deep(.thumb) {
  width: 16px;
  height: 16px;
  border-radius: 50%;
  background: var(--accent);
}
</style>
