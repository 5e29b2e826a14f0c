<script setup lang="ts">
import { Camera, Film } from '@lucide/vue';
import { computed, ref } from 'vue';
import { formatPercent } from '../../../app/common/format';
import { useFieldView } from '../../stores/field';
import { useView } from '../../stores/view';
import type { Pictures } from './use-pictures';

const props = defineProps<{ pictures: Pictures; widest: number }>();
const [view, field] = [useView(), useFieldView()];
const narrowest = 320;
const width = ref(2400);
const fits = computed(() => Number.isInteger(width.value) && width.value >= narrowest && width.value <= props.widest);
const progress = computed(() => props.pictures.progress.value);
const hasSteps = computed(() => view.overlay === 'field' && (field.fields?.steps.length ?? 0) > 1);
</script>

<template>
  <div class="row">
    <label class="row"
      >Width <input v-model.number="width" type="number" aria-label="Width in pixels" :aria-invalid="!fits"
    /></label>
    <button :disabled="!fits || progress !== undefined" @click="pictures.savePicture(width)">
      <Camera /> Save the 3D picture
    </button>
  </div>
  <p v-if="!fits" class="hint">This graphics card draws pictures {{ narrowest }} to {{ widest }} pixels wide.</p>
  <p v-if="progress !== undefined" role="status">Making the film: {{ formatPercent(progress, 2) }}</p>
  <div v-else class="row">
    <button @click="pictures.saveFilm('turntable')"><Film /> Turntable film</button>
    <button v-if="hasSteps" @click="pictures.saveFilm('steps')"><Film /> Film of the steps</button>
  </div>
</template>

<style scoped>
label {
  white-space: nowrap;
}
input {
  width: 80px;
}
</style>
