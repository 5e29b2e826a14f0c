<!-- Leads a project to a scan that has moved. -->
<script setup lang="ts">
import { FileSearch, FolderSearch } from '@lucide/vue';
import { ref } from 'vue';
import { desktop } from '../api';
import FilePicker from '../shell/FilePicker.vue';
import { useProject } from '../stores/project';

const project = useProject();
const picking = ref(false);

async function find(kind: 'file' | 'folder'): Promise<void> {
  picking.value = !desktop;
  const path = await desktop?.choose(kind);
  if (path !== undefined) await project.command('/relink', { path });
}
</script>

<template>
  <div class="card stack close">
    <p>If the scan has moved, show where it is now. The results are kept if its voxels are the same.</p>
    <div class="row">
      <button class="primary" @click="find('file')"><FileSearch /> Find the scan</button>
      <button v-if="desktop" @click="find('folder')"><FolderSearch /> Find its folder of slices</button>
    </div>
  </div>
  <FilePicker v-if="picking" purpose="relink" @close="picking = false" />
</template>
