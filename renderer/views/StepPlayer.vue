<!-- The load step that the views show, and a button that plays them all. -->
<script setup lang="ts">
import { Pause, Play } from '@lucide/vue';
import { useIntervalFn } from '@vueuse/core';
import { watch } from 'vue';
import IconButton from '../forms/IconButton.vue';
import { useFieldView } from '../stores/field';

const props = defineProps<{ steps: string[] }>();
const field = useFieldView();

function advance(): void {
  field.chosenStep = field.step + 1;
  if (field.step >= props.steps.length - 1) pause();
}
const { pause, resume, isActive } = useIntervalFn(advance, () => Math.min(400, 8000 / props.steps.length), {
  immediate: false,
});

function play(): void {
  if (field.step === props.steps.length - 1) field.chosenStep = 0;
  resume();
}
function choose({ target }: Event): void {
  pause();
  field.chosenStep = (target as HTMLInputElement).valueAsNumber;
}
watch(() => field.fields?.key, pause);
</script>

<template>
  <div class="row player">
    <IconButton v-if="isActive" :icon="Pause" label="Pause" @click="pause" />
    <IconButton v-else :icon="Play" label="Play the steps" @click="play" />
    <label>
      <input type="range" min="0" :max="steps.length - 1" :value="field.step" aria-label="Load step" @input="choose" />
      <span class="one-line">{{ steps[field.step] }}</span>
    </label>
  </div>
</template>

<style scoped>
.player {
  flex: none;
  gap: 4px;
}
label {
  display: grid;
  width: clamp(130px, 25vw - 125px, 215px);
  font-variant-numeric: tabular-nums;
  text-align: center;
}
input {
  width: 100%;
  margin: 0;
}
</style>
