<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import IconButton from '../forms/IconButton.vue';
import MessageBox from '../forms/MessageBox.vue';
import { useCatalogue } from '../stores/catalogue';
import { useFieldView } from '../stores/field';
import { useJob } from '../stores/job';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import ClusterPanel from './ClusterPanel.vue';
import GridPanel from './GridPanel.vue';
import DoubtList from './segment/DoubtList.vue';
import StudyChooser from './StudyChooser.vue';
import StudyPanel from './StudyPanel.vue';
import JobCard from './jobs/JobCard.vue';
import SaveTemplate from './jobs/SaveTemplate.vue';
import { newStudy } from './new-study';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue, field, layout] = [useProject(), useCatalogue(), useFieldView(), useLayout()];
const job = useJob();
const choosing = ref(false);
const position = computed(() => props.state.studies.findIndex(({ id }) => id === field.study?.id));

const statusWords: Record<StudyState['status'], string> = {
  waiting: 'Not run',
  checking: 'Checking',
  blocked: 'Cannot run',
  queued: 'Queued',
  running: 'Solving',
  ok: 'Solved',
  stale: 'Out of date',
  'not-converged': 'Did not converge',
  failed: 'Failed',
};

function titleOf({ id, type }: StudyState): string {
  const title = catalogue.known.studies.find((study) => study.type === type)?.title ?? type;
  return id === type ? title : `${title}: ${id}`;
}

async function add(type: string): Promise<void> {
  choosing.value = false;
  const study = await newStudy(type);
  await project.edit((recipe) => (recipe.studies ??= []).push(study));
  field.chosenStudy = study.id;
}
</script>

<template>
  <DoubtList :state="state" />
  <JobCard v-if="job.chosen" :state="state" :job="job.chosen" />
  <MessageBox
    v-else-if="state.steps.materials.state === 'todo' && (!field.study || field.study.cost)"
    kind="warning"
    text="Each phase needs a material before a study can run."
  >
    <button @click="layout.step = 'materials'">Choose</button>
  </MessageBox>
  <ul aria-label="Queue of studies">
    <li v-for="(study, row) in state.studies" :key="study.id" class="row">
      <button class="item" :aria-pressed="row === position" @click="field.chosenStudy = study.id">
        <strong class="grow">{{ titleOf(study) }}</strong>
        <span class="hint">{{ study.interrupted ? 'Stopped partway' : statusWords[study.status] }}</span>
      </button>
      <IconButton
        :icon="Trash2"
        :label="`Remove ${titleOf(study)}`"
        @click="project.edit((recipe) => recipe.studies?.splice(row, 1))"
      />
    </li>
    <li>
      <button class="quiet add" @click="choosing = true"><Plus /> Add a study</button>
    </li>
  </ul>
  <GridPanel v-if="field.study && (field.study.cost || field.study.problem)" :state="state" :study="field.study" />
  <StudyPanel v-if="field.study" :key="field.study.id" :state="state" :study="field.study" />
  <ClusterPanel v-if="state.studies.some(({ cost, problem }) => cost ?? problem)" :state="state" />
  <SaveTemplate v-if="state.studies.length > 0" />
  <StudyChooser v-if="choosing" @choose="add" @close="choosing = false" />
</template>

<style scoped>
.item {
  flex: 1;
}
strong {
  font-weight: 600;
}
.add {
  color: var(--accent);
}
</style>
