<script setup lang="ts">
import { ref } from 'vue';
import type { CacheState, ProjectState } from '../../app/api/state';
import { formatBytes } from '../../app/common/format';
import { get } from '../api';
import { useProject } from '../stores/project';
import { useQuestions } from '../stores/questions';
import { useLatest } from '../use-latest';

const props = defineProps<{ state: ProjectState }>();
const project = useProject();
const clearings = ref(0);
const cache = useLatest(
  () => [props.state.opening, props.state.steps, clearings.value],
  () => get<CacheState>('/cache'),
);

async function clear(all: boolean): Promise<void> {
  const text = 'Every result of this project goes, and its studies must run again. This cannot be undone.';
  if (all && !(await useQuestions().ask('Clear all results?', text, 'Clear all'))) return;
  await project.command('/clear-cache', { all });
  clearings.value++;
}
</script>

<template>
  <template v-if="cache">
    <p class="hint" :title="cache.folder">Stored steps and results take {{ formatBytes(cache.bytes) }}.</p>
    <div class="row">
      <button
        :disabled="Boolean(project.activity ?? state.problem)"
        title="Keeps all that the project shows now"
        @click="clear(false)"
      >
        Clear what is unused
      </button>
      <button :disabled="Boolean(project.activity)" title="The studies must then run again" @click="clear(true)">
        Clear all, with the results
      </button>
    </div>
  </template>
</template>
