<!-- The design that stands in for a scan, or that a simulated scan is made from. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '../../app/api/state';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue] = [useProject(), useCatalogue()];

const forms = computed(() => {
  const { design, simulate } = props.state.recipe.scan;
  if (design) return [{ title: 'Design', keys: ['design'], value: design, without: [] }];
  if (!simulate?.design) return [];
  return [
    { title: 'Design', keys: ['simulate', 'design'], value: simulate.design, without: ['resolution', 'densityMap'] },
    { title: 'Simulated print', keys: ['simulate'], value: simulate, without: ['kind', 'design'] },
  ];
});
</script>

<template>
  <div v-for="{ title, keys, value, without } in forms" :key="title" class="card stack close">
    <h3>{{ title }}</h3>
    <SchemaForm
      :schema="catalogue.schemasAt('scan', ...keys)[0]"
      :value="value"
      :without="without"
      :write="project.writer('scan', ...keys)"
    />
  </div>
</template>
