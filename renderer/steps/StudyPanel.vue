<!-- One study: its inputs, and its progress or results. -->
<script setup lang="ts">
import { Play, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import type { Chart } from '../../app/common/blocks';
import MessageBox from '../forms/MessageBox.vue';
import { branchWith } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import BlockList from '../results/BlockList.vue';
import ChartBlock from '../results/ChartBlock.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';

const props = defineProps<{ state: ProjectState; study: StudyState; position: number }>();
const [project, catalogue] = [useProject(), useCatalogue()];

const schema = computed(() => branchWith(catalogue.schemasAt('studies'), 'type', props.study.type));
const convergence = computed<Chart>(() => ({
  kind: 'chart',
  title: 'Convergence so far',
  x: { label: 'Iteration' },
  y: { label: 'Relative residual', logarithmic: true },
  series: Object.entries(project.activity?.residuals ?? {}).map(([name, points]) => ({ name, points })),
}));
const lacksMaterials = computed(() => props.state.steps.materials.state !== 'done');
const run = (): Promise<void> => project.command('/run', { studies: [props.study.id] });
</script>

<template>
  <SchemaForm :schema="schema" :value="state.recipe.studies?.[position]" :write="project.writer('studies', position)" />
  <MessageBox v-if="study.problem && !lacksMaterials" kind="error" :text="study.problem" />
  <button v-if="study.status === 'failed'" class="primary" @click="run"><RotateCw /> Try again</button>
  <p v-else-if="study.status === 'queued'" class="hint">Queued. It starts when the work before it is done.</p>
  <ChartBlock v-else-if="study.status === 'running'" :chart="convergence" />
  <template v-else-if="(study.status === 'waiting' || study.status === 'stale') && !lacksMaterials">
    <MessageBox
      v-if="study.status === 'stale'"
      kind="warning"
      text="The inputs have changed. The results below belong to the earlier ones."
    />
    <button class="primary" @click="run"><Play /> Run this study</button>
  </template>
  <BlockList :blocks="study.blocks" :class="{ stale: study.status === 'stale' }" />
</template>

<style scoped>
.stale {
  padding-left: 8px;
  border-left: 3px solid var(--warning);
  color: var(--muted);
  filter: grayscale(1);
}
</style>
