<script setup lang="ts">
import { Eraser, Plus } from '@lucide/vue';
import { computed, onMounted, onUnmounted } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { phaseColour } from '../../../app/common/colours';
import { useBrush } from '../../stores/brush';
import { useProject } from '../../stores/project';
import { useView } from '../../stores/view';
import { countedLabels } from '../phase-edits';

const props = defineProps<{ state: ProjectState }>();
const [project, view, brush] = [useProject(), useView(), useBrush()];
const labels = computed(() =>
  countedLabels(Math.max(2, brush.label + 1, ...brush.strokes.map(({ label }) => label + 1))),
);

function nameOf(label: number): string {
  return String(props.state.recipe.phases?.find((phase) => phase.label === label)?.name ?? `phase ${label}`);
}
function take(label: number): void {
  [brush.label, view.tool] = [label, 'brush'];
}
onMounted(() => take(0));
onUnmounted(() => (view.tool = 'crosshair'));
</script>

<template>
  <div class="card stack close">
    <p class="hint">
      Choose a phase, and drag over a few typical parts of it on the slices. With the keys, B paints at the crosshair.
    </p>
    <div class="row wrapping">
      <button
        v-for="label in labels"
        :key="label"
        :aria-pressed="view.tool === 'brush' && brush.label === label"
        @click="take(label)"
      >
        <span class="swatch" :style="{ background: phaseColour(label) }" /> Paint {{ nameOf(label) }}
      </button>
      <button :disabled="labels.length > 6" @click="take(labels.length)"><Plus /> Phase</button>
      <button
        :disabled="brush.strokes.length === 0"
        @click="project.edit((recipe) => (recipe.segment = { method: 'classifier' }))"
      >
        <Eraser /> Clear
      </button>
    </div>
  </div>
</template>
