<!-- What the user should mend before going on: files that have moved, and values that look like a slip of units. -->
<script setup lang="ts">
import { FileSearch, FolderSearch } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../app/api/state';
import type { Link } from '../../app/project/linked-files';
import type { Slip } from '../../app/project/slips';
import { desktop } from '../api';
import { goToField, stepOf } from '../forms/field-address';
import MessageBox from '../forms/MessageBox.vue';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { useQuestions } from '../stores/questions';

const props = defineProps<{ state: ProjectState }>();
const [project, layout, questions] = [useProject(), useLayout(), useQuestions()];
/** The rest of a batch's scans are found with the first, if they have moved together. */
const mostListed = 3;

const missing = computed(() =>
  props.state.missing.filter(({ place }) => [stepOf(place[0]), props.state.problem?.step].includes(layout.step)),
);
// A slip anywhere spoils the results, so the steps that show results list them all.
const slips = computed(() =>
  props.state.slips.filter(({ path }) => [stepOf(path[0]), 'studies', 'report', 'batch'].includes(layout.step)),
);

async function find({ place, noun }: Link, kind: 'file' | 'folder'): Promise<void> {
  const path = await questions.askForPath(`Find the ${noun}`, kind);
  if (path !== undefined) await project.command('/relink', { path, place });
}

function goTo({ path: [list, entry], title }: Slip): Promise<void> {
  const { recipe, segmentation, studies } = props.state;
  const label = list === 'phases' ? recipe.phases?.[Number(entry)].label : undefined;
  const phase = segmentation?.phases.find((own) => own.label === label);
  const study = list === 'studies' ? studies[Number(entry)].id : undefined;
  return goToField({ step: stepOf(list), study, within: phase ? [`Phase ${phase.name}`] : [], label: title });
}
</script>

<template>
  <div v-for="link in missing.slice(0, mostListed)" :key="link.place.join()" class="card stack close">
    <p class="path">The {{ link.noun }} "{{ link.path }}" is not there. If it has moved, show where it is now.</p>
    <div class="row wrapping">
      <button class="primary" @click="find(link, 'file')"><FileSearch /> Find the {{ link.noun }}</button>
      <button v-if="desktop && link.noun === 'scan'" @click="find(link, 'folder')">
        <FolderSearch /> Find its folder of slices
      </button>
    </div>
  </div>
  <p v-if="missing.length > mostListed" class="hint">{{ missing.length - mostListed }} more are missing.</p>
  <MessageBox v-for="slip in slips" :key="slip.path.join()" kind="warning" :text="slip.message">
    <button :aria-label="`Show ${slip.title}`" @click="goTo(slip)">Show</button>
  </MessageBox>
</template>

<style scoped>
.path {
  overflow-wrap: anywhere;
}
</style>
