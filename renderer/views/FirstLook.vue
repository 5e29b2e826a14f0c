<!-- One slice of a scan that is still being read. -->
<script setup lang="ts">
import { useTimeoutPoll } from '@vueuse/core';
import { ref, useTemplateRef } from 'vue';
import { request, voxelsIn } from '../api';
import { paintSlice } from './slices/slice-pixels';

const canvas = useTemplateRef('canvas');
const isShown = ref(false);

/** It is refused until the files have been looked at. A scan that cannot be read is explained by the Scan step. */
async function look(): Promise<void> {
  const response = await request('/first-look').catch(() => undefined);
  if (!response) return;
  pause();
  const [values, width] = [await voxelsIn(response), Number(response.headers.get('X-Width'))];
  const [image, sorted] = [
    new ImageData(width, values.length / width),
    values.filter((value, voxel) => voxel % 7 === 0 && Number.isFinite(value)).sort(),
  ];
  const [black, white] = [0.005, 0.995].map((share) => sorted[Math.floor(share * sorted.length)]);
  paintSlice(new Uint32Array(image.data.buffer), values, [black, white]);
  if (canvas.value)
    Object.assign(canvas.value, { width, height: image.height }).getContext('2d')?.putImageData(image, 0, 0);
  isShown.value = true;
}
const { pause } = useTimeoutPoll(look, 300);
</script>

<template>
  <canvas v-show="isShown" ref="canvas" role="img" aria-label="A first slice" />
</template>

<style scoped>
canvas {
  width: 100%;
  height: 100%;
  min-height: 0;
  object-fit: contain;
}
</style>
