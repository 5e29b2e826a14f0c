<script setup lang="ts">
import { Download, FileText, FolderOpen } from '@lucide/vue';
import { ref } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { desktop, download, request } from '../api';
import MessageBox from '../forms/MessageBox.vue';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';

const props = defineProps<{ state: ProjectState }>();
const [project, notices] = [useProject(), useNotices()];
const fields = ref(false);
const files = { 'report.pdf': 'PDF', 'report.html': 'Web page', 'results.json': 'JSON' };

async function save(file: string): Promise<void> {
  download(await (await request(`/report/${file}`)).blob(), `${props.state.name} ${file}`);
}
</script>

<template>
  <p class="hint">
    The scan, its phases and every study, with pictures and the recipe to repeat them. Studies that are not solved yet
    run first.
  </p>
  <MessageBox
    v-if="state.steps.report.state === 'blocked'"
    kind="warning"
    :text="`${state.steps.report.reason}. See the steps before this one.`"
  />
  <MessageBox
    v-if="state.steps.report.state === 'stale'"
    kind="warning"
    text="The project has changed since this report was written."
  />
  <label class="row"
    ><input v-model="fields" type="checkbox" /> Also export the phases and fields as NRRD volumes</label
  >
  <button
    class="primary"
    :disabled="['blocked', 'working'].includes(state.steps.report.state)"
    @click="project.command('/report', { fields })"
  >
    <FileText /> {{ state.report ? 'Write the report again' : 'Write the report' }}
  </button>
  <section v-if="state.report" class="card stack">
    <h3>Save a copy</h3>
    <div class="row">
      <button v-for="(title, file) in files" :key="file" @click="save(file).catch(notices.complain)">
        <Download /> {{ title }}
      </button>
    </div>
    <p class="hint">The files are in {{ state.report.folder }}</p>
    <div v-if="desktop" class="row">
      <button @click="desktop.showReport('pdf')"><FileText /> Open the PDF</button>
      <button @click="desktop.showReport('folder')"><FolderOpen /> Show the folder</button>
    </div>
  </section>
</template>
