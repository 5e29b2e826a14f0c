<!-- One study: its inputs and its progress. -->
<script setup lang="ts">
import { Play, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import type { Chart } from '../../app/common/blocks';
import MessageBox from '../forms/MessageBox.vue';
import SchemaForm from '../forms/SchemaForm.vue';
import ChartBlock from '../results/ChartBlock.vue';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { usePanel } from './study-panels';

const props = defineProps<{ state: ProjectState; study: StudyState }>();
const [project, layout, { parts, given, run }] = [useProject(), useLayout(), usePanel(props)];

const convergence = computed<Chart>(() => ({
  kind: 'chart',
  title: 'Convergence so far',
  x: { label: 'Iteration' },
  y: { label: 'Relative residual', logarithmic: true },
  series: Object.entries(project.activity?.residuals ?? {}).map(([name, points]) => ({ name, points })),
}));
const lacksMaterials = computed(() => props.state.steps.materials.state !== 'done' && props.study.cost !== undefined);
</script>

<template>
  <component :is="parts.aboveInputs" v-if="parts.aboveInputs" v-bind="given" />
  <SchemaForm :schema="given.schema" :value="given.value" :write="given.write" />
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
</template>
