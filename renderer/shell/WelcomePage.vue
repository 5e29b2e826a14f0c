<script setup lang="ts">
import { FileImage, FileText, FolderOpen, Upload, X } from '@lucide/vue';
import { desktop } from '../api';
import IconButton from '../forms/IconButton.vue';
import { useCatalogue } from '../stores/catalogue';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import { useCommands } from './use-commands';

const [catalogue, project, act] = [useCatalogue(), useProject(), useCommands()];
const pictured = 6;
const { complain } = useNotices();
catalogue.loadSettings().catch(complain);
</script>

<template>
  <main>
    <div class="columns">
      <section class="zone stack">
        <Upload class="large" />
        <h2>Drop a CT scan here</h2>
        <p class="hint">A folder of slices or a volume file. It stays on this computer, and is never changed.</p>
        <div class="row">
          <button class="primary" @click="act.open"><FileImage /> Open scan or project</button>
          <button v-if="desktop" @click="act.openFolder"><FolderOpen /> Open folder of slices</button>
        </div>
      </section>
      <section class="stack close">
        <h2>Recent projects</h2>
        <p v-if="catalogue.settings.recent.length === 0" class="hint">
          The projects that you open will be listed here.
        </p>
        <ul>
          <li v-for="{ path, name } in catalogue.settings.recent.slice(0, 6)" :key="path" class="row">
            <button class="item grow" :title="path" @click="project.command('/open', { path })">
              <FileText />
              <span class="grow">
                <span class="one-line line">{{ name }}</span>
                <span class="one-line line hint">{{ path }}</span>
              </span>
            </button>
            <IconButton
              :icon="X"
              :label="`Take ${name} off this list`"
              @click="catalogue.forgetProject(path).catch(complain)"
            />
          </li>
        </ul>
      </section>
      <section class="examples stack">
        <h2>Or try a simulated example, or start from a design</h2>
        <ul>
          <li v-for="{ id, title, summary } in catalogue.known.examples.slice(0, pictured)" :key="id">
            <button @click="project.command('/example', { id })">
              <img :src="`/examples/${id}.png`" alt="" width="128" height="128" />
              <strong>{{ title }}</strong>
              <span class="hint">{{ summary }}</span>
            </button>
          </li>
        </ul>
        <ul class="more">
          <li v-for="{ id, title, summary } in catalogue.known.examples.slice(pictured)" :key="id">
            <button :title="summary" @click="project.command('/example', { id })">
              <span>{{ title }}</span>
            </button>
          </li>
        </ul>
      </section>
    </div>
  </main>
</template>

<style scoped>
main {
  display: grid;
  padding: 24px;
  overflow-y: auto;
}
.columns {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 320px;
  gap: 28px;
  width: min(1040px, 100%);
  margin: auto;
}
.zone {
  align-items: center;
  justify-content: center;
  min-height: 240px;
  padding: 20px;
  border: 2px dashed var(--edge);
  border-radius: 14px;
  background: var(--panel);
}
.zone h2 {
  font-size: 22px;
}
.large {
  width: 40px;
  height: 40px;
  color: var(--accent);
}
.line {
  display: block;
}
.examples {
  grid-column: 1 / -1;
}
.examples ul {
  display: grid;
  grid-template-columns: repeat(6, minmax(0, 1fr));
  gap: 16px;
}
.examples button {
  flex-direction: column;
  justify-content: flex-start;
  width: 100%;
  height: 100%;
  padding: 14px;
  border-radius: 10px;
  background: var(--panel);
  white-space: normal;
}
.examples .more {
  grid-template-columns: repeat(7, minmax(0, 1fr));
  gap: 8px;
}
.more li button {
  justify-content: center;
  padding: 6px;
}
</style>
