<!-- From a job that has what it needs to its PDF. -->
<script setup lang="ts">
import { Download, Play } from '@lucide/vue';
import { until } from '@vueuse/core';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { saveFile } from '../../api';
import { useDrafts } from '../../stores/drafts';
import { useFieldView } from '../../stores/field';
import { useLayout } from '../../stores/layout';
import { useNotices } from '../../stores/notices';

const props = defineProps<{ state: ProjectState }>();
const [layout, field, { complain }] = [useLayout(), useFieldView(), useNotices()];
const blocked = computed(() => props.state.studies.find(({ status }) => status === 'blocked'));
const isWorking = computed(() =>
  [props.state.steps.studies, props.state.steps.report].some(({ state }) => state === 'working'),
);

/** A study that cannot run is shown, with its reason. */
async function run(): Promise<void> {
  // The click may have saved a value that lets the study run.
  await until(blocked).toBeUndefined({ timeout: 2000 });
  if (!blocked.value)
    return useDrafts().commandIfSaved('/report', { fields: false, exports: layout.remembered.exports });
  field.chosenStudy = blocked.value.id;
  complain(new Error(blocked.value.problem ?? 'This study cannot run yet.'));
}
</script>

<template>
  <button
    v-if="state.report && !state.report.stale && !isWorking"
    class="primary"
    @click="saveFile('/report/report.pdf', `${state.name} report.pdf`).catch(complain)"
  >
    <Download /> Save the PDF
  </button>
  <button v-else class="primary" :disabled="isWorking || state.studies.length === 0" @click="run">
    <Play /> Run and write the report
  </button>
</template>
