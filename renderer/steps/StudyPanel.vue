<!-- One study: its inputs, and its progress or results. -->
<script setup lang="ts">
import { Crosshair, Play, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import type { Chart, Offer } from '../../app/common/blocks';
import { plural } from '../../app/common/format';
import MessageBox from '../forms/MessageBox.vue';
import { branchWith } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import BlockList from '../results/BlockList.vue';
import ChartBlock from '../results/ChartBlock.vue';
import { useCatalogue } from '../stores/catalogue';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import MaterialSlider from './fast/MaterialSlider.vue';
import ModelSuggestions from './fast/ModelSuggestions.vue';
import CrackActions from './fracture/CrackActions.vue';
import FractureInputs from './fracture/FractureInputs.vue';

const props = defineProps<{ state: ProjectState; study: StudyState; position: number }>();
const [project, catalogue, view, layout] = [useProject(), useCatalogue(), useView(), useLayout()];

const schema = computed(() => branchWith(catalogue.schemasAt('studies'), 'type', props.study.type));
const convergence = computed<Chart>(() => ({
  kind: 'chart',
  title: 'Convergence so far',
  x: { label: 'Iteration' },
  y: { label: 'Relative residual', logarithmic: true },
  series: Object.entries(project.activity?.residuals ?? {}).map(([name, points]) => ({ name, points })),
}));
const lacksMaterials = computed(() => props.state.steps.materials.state !== 'done' && props.study.cost !== undefined);
const filledAt = computed(() => ((props.state.recipe.studies?.[props.position]?.fillAt ?? []) as unknown[]).length);
const isFast = computed(() => ['mean-field', 'reduced-model'].includes(props.study.type));
const run = (): Promise<void> => project.command('/run', { studies: [props.study.id] });

async function accept({ inputs }: Offer): Promise<void> {
  await project.edit((recipe) => Object.assign(recipe.studies?.[props.position] ?? {}, inputs));
  await run();
}
</script>

<template>
  <ModelSuggestions v-if="isFast" :state="state" :position="position" />
  <SchemaForm :schema="schema" :value="state.recipe.studies?.[position]" :write="project.writer('studies', position)" />
  <FractureInputs
    v-if="study.type === 'fracture'"
    :schema="schema"
    :value="state.recipe.studies?.[position]"
    :write="project.writer('studies', position)"
  />
  <button v-if="study.type === 'local-load'" @click="project.writer('studies', position)([[['centre'], view.cursor]])">
    <Crosshair /> Place the load at the crosshair
  </button>
  <div v-if="filledAt > 0" class="row">
    <p class="hint grow">The what-if fills {{ plural(filledAt, 'pore') }} by place, since the numbers have changed.</p>
    <button @click="project.writer('studies', position)([[['fillAt'], undefined]])">Fill none</button>
  </div>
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
  <MaterialSlider
    v-if="isFast && (study.status === 'ok' || study.status === 'checking')"
    :state="state"
    :study="study.id"
  />
  <BlockList :blocks="study.blocks" :class="{ stale: study.status === 'stale' }" @accept="accept" />
  <CrackActions v-if="study.fields?.crack" :study="study.id" :crack-key="study.fields.crack.key" />
</template>

<style scoped>
.stale {
  padding-left: 8px;
  border-left: 3px solid var(--warning);
  color: var(--muted);
  filter: grayscale(1);
}
</style>
