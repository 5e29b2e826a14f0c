<script setup lang="ts">
import { computed, onUnmounted, ref, watchEffect } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import { describeForecast } from '../../app/common/describe-forecast';
import { formatBytes, formatSize } from '../../app/common/format';
import { product, type Box } from '../../app/common/geometry';
import MessageBox from '../forms/MessageBox.vue';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';

const props = defineProps<{ state: ProjectState; study?: StudyState }>();
const [project, catalogue, view] = [useProject(), useCatalogue(), useView()];
const open = ref(false);

const cost = computed(() => props.study?.cost);
const coarsened = computed(
  () => cost.value && props.state.box && product(cost.value.cells) < product(props.state.box.size),
);
const estimate = computed(() => {
  if (!cost.value) return '';
  const { cells, bytes } = cost.value;
  const needs = describeForecast(
    props.study?.status === 'ok' || props.study?.status === 'checking' ? { bytes } : cost.value,
  );
  return `${formatSize(cells)} ${coarsened.value ? 'boxels' : 'voxels'}, ${needs}`;
});
const fastCrop = computed(() =>
  props.study?.status === 'waiting' || props.study?.status === 'stale' ? cost.value?.fastCrop : undefined,
);

function crop({ from, size }: Box): Promise<void> {
  return project.edit((recipe) => (recipe.prepare = [...(recipe.prepare ?? []), { op: 'crop', from, size }]));
}

watchEffect(() => (view.boxelGrid = open.value && coarsened.value ? cost.value?.cells : undefined));
onUnmounted(() => (view.boxelGrid = undefined));
</script>

<template>
  <details class="card" @toggle="open = ($event.target as HTMLDetailsElement).open">
    <summary><strong>Grid</strong> {{ estimate }}</summary>
    <div class="stack close">
      <p class="hint">
        A boxel joins several voxels and keeps the direction of the interface inside. Larger ones solve faster in less
        memory, and less exactly. This machine can give {{ formatBytes(catalogue.known.memory) }}.
      </p>
      <SchemaForm :schema="catalogue.schemasAt('grid')[0]" :value="state.recipe.grid" :write="project.writer('grid')" />
      <p v-if="coarsened" class="hint">
        The slices show the boxels, with a stroke along the normal of each interface. Enlarge or zoom a slice to see
        small ones.
      </p>
    </div>
  </details>
  <MessageBox v-if="fastCrop" kind="warning" :text="fastCrop.advice">
    <button @click="crop(fastCrop)">Crop</button>
  </MessageBox>
</template>

<style scoped>
strong {
  margin-right: 4px;
  color: var(--text);
  font-size: 13px;
}
summary {
  font-size: 12px;
}
</style>
