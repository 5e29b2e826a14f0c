<script setup lang="ts">
import { computed } from 'vue';
import RecordsPanel from '../results/RecordsPanel.vue';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import { useSlices } from '../stores/slices';
import FirstLook from './FirstLook.vue';
import ObliqueView from './slices/ObliqueView.vue';
import SliceView from './slices/SliceView.vue';
import ViewFooter from './ViewFooter.vue';
import ViewToolbar from './ViewToolbar.vue';
import VolumeView from './volume/VolumeView.vue';

const [project, view, field, layout] = [useProject(), useView(), useFieldView(), useLayout()];
const { settings } = useSlices();
const records = computed(() => (layout.step === 'studies' ? field.study?.records : undefined));
const isTableAlone = computed(() => records.value !== undefined && layout.inMain === 'table');
const absence = computed(() =>
  project.state?.problem ? 'The scan is not read yet. The Scan step says why.' : 'Reading the scan…',
);
</script>

<template>
  <div class="viewer" :class="{ table: isTableAlone }">
    <ViewToolbar v-show="!isTableAlone" />
    <div v-show="!isTableAlone" id="views">
      <SliceView :normal="2" />
      <VolumeView />
      <SliceView :normal="1" />
      <ObliqueView v-if="settings.oblique" />
      <SliceView v-else :normal="0" />
      <div v-if="!view.grey" class="absence">
        <p>{{ absence }}</p>
        <FirstLook v-if="!project.state?.problem" :key="project.state?.opening" />
      </div>
    </div>
    <ViewFooter v-show="!isTableAlone" />
    <RecordsPanel v-if="field.study && records" :key="field.study.id" :study="field.study.id" :shape="records" />
  </div>
</template>

<style scoped>
.viewer {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto auto / minmax(0, 1fr);
}
.viewer.table {
  grid-template-rows: minmax(0, 1fr);
}
#views {
  position: relative;
  display: grid;
  grid-template: repeat(2, minmax(0, 1fr)) / repeat(2, minmax(0, 1fr));
  gap: 1px;
  background: #344150;
}
.absence {
  position: absolute;
  inset: 0;
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 12px;
  padding: 16px;
  place-items: center;
  background: var(--view);
  color: var(--on-view);
}
</style>
