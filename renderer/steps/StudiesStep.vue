<script setup lang="ts">
import { Plus, Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import { unusedName } from '../../app/common/format';
import { get } from '../api';
import IconButton from '../forms/IconButton.vue';
import MessageBox from '../forms/MessageBox.vue';
import { useCatalogue } from '../stores/catalogue';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import ClusterPanel from './ClusterPanel.vue';
import GridPanel from './GridPanel.vue';
import DoubtList from './segment/DoubtList.vue';
import StudyChooser from './StudyChooser.vue';
import StudyPanel from './StudyPanel.vue';
import { branchWith } from '../forms/schema';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue, field, layout] = [useProject(), useCatalogue(), useFieldView(), useLayout()];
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
  const id = unusedName(
    type,
    props.state.studies.map((study) => study.id),
  );
  // The boundary was chosen for the scan, so it holds for each study that can take it.
  const boundaries = branchWith(catalogue.schemasAt('studies'), 'type', type).properties?.boundary?.enum;
  const named =
    props.state.recipe.studies?.flatMap(({ boundary }) =>
      boundary === 'mirror' || boundary === 'periodic' ? boundary : [],
    ) ?? [];
  const chosen = named.length > 0 ? named : [await get<string | null>('/boundary').catch(() => null)];
  const mirrored = chosen.includes('mirror');
  await project.edit((recipe) =>
    (recipe.studies ??= []).push({
      id,
      type,
      ...(mirrored && boundaries?.includes('mirror') && { boundary: 'mirror' }),
      ...catalogue.known.studies.find((study) => study.type === type)?.starter,
    }),
  );
  field.chosenStudy = id;
}
</script>

<template>
  <DoubtList :state="state" />
  <MessageBox
    v-if="state.steps.materials.state === 'todo' && (!field.study || field.study.cost)"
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
  <StudyPanel v-if="field.study" :key="field.study.id" :state="state" :study="field.study" :position="position" />
  <ClusterPanel v-if="state.studies.some(({ cost, problem }) => cost ?? problem)" :state="state" />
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
