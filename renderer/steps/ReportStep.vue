<script setup lang="ts">
import { Download, FileText, FolderOpen } from '@lucide/vue';
import { ref } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { desktop, saveFile, withQuery } from '../api';
import MessageBox from '../forms/MessageBox.vue';
import { useDrafts } from '../stores/drafts';
import { useLayout } from '../stores/layout';
import { useNotices } from '../stores/notices';
import ExportChoice from './report/ExportChoice.vue';
import ReportContents from './report/ReportContents.vue';

defineProps<{ state: ProjectState }>();
const [notices, layout] = [useNotices(), useLayout()];
const fields = ref(false);
const files = { 'report.pdf': 'PDF', 'report.html': 'Web page', 'results.json': 'JSON' };
</script>

<template>
  <p class="hint">
    A summary page, the scan, every study, the methods and the recipe. Studies that are not solved yet run first.
  </p>
  <MessageBox
    v-if="state.steps.report.state === 'blocked'"
    kind="warning"
    :text="`${state.steps.report.reason}. See the steps before this one.`"
  />
  <ReportContents :state="state" />
  <ExportChoice>
    <label class="row"><input v-model="fields" type="checkbox" /> Phases and fields as NRRD volumes</label>
  </ExportChoice>
  <MessageBox
    v-if="state.report?.stale && state.steps.report.state !== 'working'"
    kind="warning"
    text="The project has changed since this report was written."
  />
  <button
    class="primary"
    :disabled="['blocked', 'working'].includes(state.steps.report.state)"
    @click="useDrafts().commandIfSaved('/report', { fields, exports: layout.remembered.exports })"
  >
    <FileText /> {{ state.report ? 'Write the report again' : 'Write the report' }}
  </button>
  <section v-if="state.report" class="card stack">
    <h3>{{ state.report.stale ? 'Save a copy of the earlier report' : 'Save a copy' }}</h3>
    <div class="row">
      <button
        v-for="(title, file) in files"
        :key="file"
        @click="saveFile(`/report/${file}`, `${state.name} ${file}`).catch(notices.complain)"
      >
        <Download /> {{ title }}
      </button>
    </div>
    <MessageBox v-for="remark in state.report.remarks" :key="remark" kind="warning" :text="remark" />
    <details v-if="state.report.exported.length > 0">
      <summary>Exported files ({{ state.report.exported.length }})</summary>
      <button
        v-for="file in state.report.exported"
        :key="file"
        class="item"
        @click="saveFile(withQuery('/exported', { file }), file).catch(notices.complain)"
      >
        <Download /> <span class="one-line">{{ file }}</span>
      </button>
    </details>
    <p class="hint">The files are in {{ state.report.folder }}</p>
    <div v-if="desktop" class="row">
      <button @click="desktop.showReport('pdf')"><FileText /> Open the PDF</button>
      <button @click="desktop.showReport('folder')"><FolderOpen /> Show the folder</button>
    </div>
  </section>
</template>
