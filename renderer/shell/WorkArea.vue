<!-- An open project: the steps, the panel of the chosen one, and the views. -->
<script setup lang="ts">
import { ArrowRight, Play, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import { clamp } from '../../app/common/geometry';
import { arrowOf, followDrag } from '../dragging';
import MessageBox from '../forms/MessageBox.vue';
import BatchComparison from '../steps/batch/BatchComparison.vue';
import BatchStep from '../steps/BatchStep.vue';
import JobActions from '../steps/jobs/JobActions.vue';
import MaterialsStep from '../steps/MaterialsStep.vue';
import PrepareStep from '../steps/PrepareStep.vue';
import ReportPreview from '../steps/report/ReportPreview.vue';
import ReportStep from '../steps/ReportStep.vue';
import ScanStep from '../steps/ScanStep.vue';
import SegmentStep from '../steps/SegmentStep.vue';
import StudiesStep from '../steps/StudiesStep.vue';
import StudyResults from '../steps/StudyResults.vue';
import { useFieldView } from '../stores/field';
import { useJob } from '../stores/job';
import { stepNames, stepTitles, useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import ViewGrid from '../views/ViewGrid.vue';
import StepAlerts from './StepAlerts.vue';
import StepRail from './StepRail.vue';
import { useCommands } from './use-commands';

const [project, layout, act] = [useProject(), useLayout(), useCommands()];
const panels = {
  scan: ScanStep,
  prepare: PrepareStep,
  segment: SegmentStep,
  materials: MaterialsStep,
  studies: StudiesStep,
  report: ReportStep,
  batch: BatchStep,
};
/** Other problems lie in the recipe, and would only come back. */
const retryable = [
  'failure',
  'cancelled',
  'file',
  'missing-scan',
  'damaged-scan',
  'odd-slice',
  'no-slices',
  'disk-too-small',
  'out-of-memory',
];
const [narrowest, widest] = [340, 640];

// A batch is no step that a project needs.
const next = computed(() => (layout.step === 'report' ? undefined : stepNames.at(stepNames.indexOf(layout.step) + 1)));
const compared = computed(() => (layout.step === 'batch' ? (project.state?.batch?.blocks ?? []) : []));
const problem = computed(() => (project.state?.problem?.step === layout.step ? project.state.problem : undefined));
const previewed = computed(() => (layout.step === 'report' ? project.state?.report : undefined));
const readyToRun = computed(
  () => layout.step === 'materials' && ['todo', 'stale'].includes(project.state?.steps.studies.state ?? ''),
);
const [field, job] = [useFieldView(), useJob()];
const isGuided = computed(() => layout.step === 'studies' && job.chosen !== undefined);
const solved = computed(() => (layout.step === 'studies' && field.study?.blocks.length ? field.study : undefined));
const showsResults = computed(() => solved.value !== undefined && layout.inMain === 'results');

function widen(pixels: number): void {
  layout.remembered.panelWidth = clamp(layout.remembered.panelWidth + pixels, narrowest, widest);
}
</script>

<template>
  <main
    v-if="project.state"
    :style="{
      gridTemplateColumns: `clamp(132px, 12.3vw, 168px) min(${layout.remembered.panelWidth}px, 100vw - 680px) 5px minmax(0, 1fr)`,
    }"
  >
    <StepRail :steps="project.state.steps" />
    <section class="panel" :aria-label="`${stepTitles[layout.step]} step`">
      <div :key="`${project.state.opening} ${layout.step}`" class="content stack">
        <h2>{{ stepTitles[layout.step] }}</h2>
        <MessageBox
          v-if="problem"
          :kind="['cancelled', 'no-strokes'].includes(problem.code) ? 'warning' : 'error'"
          :text="problem.message"
        />
        <button
          v-if="problem && problem.step !== 'report' && retryable.includes(problem.code)"
          @click="project.command('/run', { studies: [] })"
        >
          <RotateCw /> Try again
        </button>
        <StepAlerts :state="project.state" />
        <component :is="panels[layout.step]" :state="project.state" />
      </div>
      <StudyResults v-if="solved && !showsResults" :key="solved.id" :state="project.state" :study="solved" />
      <div v-if="next" class="row onward">
        <button :class="{ primary: !readyToRun && !isGuided }" @click="layout.step = next">
          Next: {{ stepTitles[next] }} <ArrowRight />
        </button>
        <button v-if="readyToRun" class="primary" @click="act.run"><Play /> Run the studies</button>
        <JobActions v-if="isGuided" :state="project.state" />
      </div>
    </section>
    <div
      class="divider"
      role="separator"
      tabindex="0"
      aria-label="Panel width"
      aria-orientation="vertical"
      :aria-valuenow="layout.remembered.panelWidth"
      :aria-valuemin="narrowest"
      :aria-valuemax="widest"
      @pointerdown="followDrag($event, { move: (_, x) => widen(x) })"
      @keydown="widen(20 * (arrowOf($event)?.[0] ?? 0))"
    />
    <ReportPreview v-if="previewed" :number="previewed.number" :stale="previewed.stale" />
    <BatchComparison v-if="compared.length > 0" :blocks="compared" />
    <StudyResults v-if="solved && showsResults" :key="solved.id" :state="project.state" :study="solved" />
    <ViewGrid v-show="!previewed && !showsResults && compared.length === 0" />
  </main>
</template>

<style scoped>
main {
  display: grid;
  grid-template-rows: minmax(0, 1fr);
}
.panel {
  display: flex;
  flex-direction: column;
  background: var(--panel);
}
.content {
  flex: 1;
  padding: 14px 14px 18px;
  overflow-y: auto;
}
.onward {
  flex-wrap: wrap;
  justify-content: flex-end;
  padding: 8px 14px;
  border-top: 1px solid var(--line);
}
.divider {
  border-left: 1px solid var(--line);
  background: var(--panel);
  cursor: col-resize;
}
.divider:hover {
  background: var(--accent);
}
</style>
