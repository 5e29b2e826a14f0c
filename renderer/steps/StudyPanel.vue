<!-- One study: its inputs, and its progress or results. -->
<script setup lang="ts">
import { Play, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import type { Chart, Offer } from '../../app/common/blocks';
import MessageBox from '../forms/MessageBox.vue';
import { branchWith } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import BlockList from '../results/BlockList.vue';
import ChartBlock from '../results/ChartBlock.vue';
import { useCatalogue } from '../stores/catalogue';
import { useDrafts } from '../stores/drafts';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { studyPanels } from './study-panels';

const props = defineProps<{ state: ProjectState; study: StudyState; position: number }>();
const [project, catalogue, layout] = [useProject(), useCatalogue(), useLayout()];

const schema = computed(() => branchWith(catalogue.schemasAt('studies'), 'type', props.study.type));
const convergence = computed<Chart>(() => ({
  kind: 'chart',
  title: 'Convergence so far',
  x: { label: 'Iteration' },
  y: { label: 'Relative residual', logarithmic: true },
  series: Object.entries(project.activity?.residuals ?? {}).map(([name, points]) => ({ name, points })),
}));
const lacksMaterials = computed(() => props.state.steps.materials.state !== 'done' && props.study.cost !== undefined);
const parts = computed(() => studyPanels[props.study.type] ?? {});
const form = computed(() => ({
  schema: schema.value,
  value: props.state.recipe.studies?.[props.position],
  write: project.writer('studies', props.position),
}));
const given = computed(() => ({ ...props, ...form.value }));
const isSolved = computed(() => ['ok', 'checking'].includes(props.study.status));
const run = (): Promise<void> => useDrafts().commandIfSaved('/run', { studies: [props.study.id] });

async function accept({ inputs }: Offer): Promise<void> {
  await project.edit((recipe) => Object.assign(recipe.studies?.[props.position] ?? {}, inputs));
  await run();
}
</script>

<template>
  <component :is="parts.aboveInputs" v-if="parts.aboveInputs" v-bind="given" />
  <SchemaForm v-bind="form" />
  <component :is="parts.belowInputs" v-if="parts.belowInputs" v-bind="given" />
  <MessageBox v-if="study.problem && !lacksMaterials" kind="error" :text="study.problem">
    <button v-if="study.lacksProperty" @click="layout.step = 'materials'">Add it</button>
  </MessageBox>
  <button v-if="study.status === 'failed'" class="primary" @click="run"><RotateCw /> Try again</button>
  <p v-else-if="study.status === 'queued'" class="hint">Queued. It starts when the work before it is done.</p>
  <template v-else-if="study.status === 'running' && study.cost">
    <MessageBox v-if="project.activity?.provisional" kind="warning" :text="project.activity.provisional" />
    <ChartBlock
      v-if="project.activity?.chart ?? convergence.series.length > 0"
      :chart="project.activity?.chart ?? convergence"
    />
  </template>
  <template v-else-if="(study.status === 'waiting' || study.status === 'stale') && !lacksMaterials">
    <MessageBox
      v-if="study.status === 'stale'"
      kind="warning"
      text="The inputs have changed. The results below belong to the earlier ones."
    />
    <MessageBox
      v-if="study.interrupted"
      kind="warning"
      :text="`It was stopped partway, so this curve is no result. ${study.interrupted.resumes ? 'It will resume from its last checkpoint.' : 'It had no checkpoint to resume from yet, so it will start again.'}`"
    />
    <button class="primary" @click="run">
      <Play /> {{ study.interrupted?.resumes ? 'Resume' : 'Run' }} this study
    </button>
    <ChartBlock v-if="study.interrupted" :chart="study.interrupted.chart" />
  </template>
  <component :is="parts.aboveResults" v-if="parts.aboveResults && isSolved" v-bind="given" />
  <BlockList :blocks="study.blocks" :class="{ stale: study.status === 'stale' }" @accept="accept" />
  <component :is="parts.belowResults" v-if="parts.belowResults && study.fields" v-bind="given" />
</template>

<style scoped>
.stale {
  padding-left: 8px;
  border-left: 3px solid var(--warning);
  color: var(--muted);
  filter: grayscale(1);
}
</style>
