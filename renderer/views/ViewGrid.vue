<script setup lang="ts">
import { computed } from 'vue';
import RecordsPanel from '../results/RecordsPanel.vue';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import SliceView from './slices/SliceView.vue';
import ViewFooter from './ViewFooter.vue';
import ViewToolbar from './ViewToolbar.vue';
import VolumeView from './volume/VolumeView.vue';

const [project, view, field, layout] = [useProject(), useView(), useFieldView(), useLayout()];
const absence = computed(() =>
  project.state?.problem ? 'The scan is not read yet. The Scan step says why.' : 'Reading the scan…',
);
</script>

<template>
  <div class="viewer">
    <ViewToolbar />
    <div id="views">
      <SliceView :normal="2" />
      <VolumeView />
      <SliceView :normal="1" />
      <SliceView :normal="0" />
      <p v-if="!view.grey">{{ absence }}</p>
    </div>
    <ViewFooter />
    <RecordsPanel
      v-if="layout.step === 'studies' && field.study?.records"
      :key="field.study.id"
      :study="field.study.id"
      :shape="field.study.records"
    />
  </div>
</template>

<style scoped>
.viewer {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto auto / minmax(0, 1fr);
}
#views {
  position: relative;
  display: grid;
  grid-template: repeat(2, minmax(0, 1fr)) / repeat(2, minmax(0, 1fr));
  gap: 1px;
  background: #344150;
}
p {
  position: absolute;
  inset: 0;
  display: grid;
  place-items: center;
  background: var(--view);
  color: var(--on-view);
}
</style>
