<!-- The files of the machine that runs Tomomech. A browser's own dialog would show another machine's, and a native one cannot pick files and folders together. -->
<script setup lang="ts">
import { ArrowUp, File, FileText, Folder } from '@lucide/vue';
import { useSessionStorage } from '@vueuse/core';
import { ref, shallowRef } from 'vue';
import type { Listing } from '../../app/api/state';
import { messageOf } from '../../app/common/errors';
import { plural } from '../../app/common/format';
import { get, withQuery } from '../api';
import IconButton from '../forms/IconButton.vue';
import MessageBox from '../forms/MessageBox.vue';
import ModalDialog from '../forms/ModalDialog.vue';
import { useProject } from '../stores/project';

const props = defineProps<{ purpose: 'open' | 'save' | 'scans' | 'pick'; title?: string }>();
const emit = defineEmits<{ close: []; pick: [paths: string[]] }>();
const project = useProject();
const icons = { folder: Folder, project: FileText, file: File };

const titles = {
  open: 'Open a scan or project',
  save: 'Save project as',
  scans: 'Add scans to the batch',
  pick: 'Choose a file',
};

const ticked = ref<string[]>([]);
const lastFolder = useSessionStorage('folder', '');
const listing = shallowRef<Listing>();
const typed = ref('');
const name = ref(`${project.state?.name ?? ''} copy.yaml`);
const problem = ref<string>();

function complain(error: unknown): void {
  problem.value = messageOf(error);
}

async function show(folder: string): Promise<void> {
  const before = typed.value;
  listing.value = await get<Listing>(withQuery('/files', { folder }));
  lastFolder.value = listing.value.folder;
  if (typed.value === before) typed.value = listing.value.folder;
  problem.value = undefined;
}

async function finish(path: string): Promise<void> {
  if (props.purpose === 'pick') return emit('pick', [path]);
  const sent =
    props.purpose === 'save'
      ? project.send('/save-as', { folder: typed.value, path })
      : project.send('/open', { path });
  await sent.then(() => emit('close'), complain);
}

function tick(paths: string[]): void {
  ticked.value = [...new Set([...ticked.value, ...paths])];
}

function addTicked(): void {
  emit('pick', ticked.value);
  emit('close');
}

/** Throws if there is no such file. */
async function tickFile(pasted: string): Promise<void> {
  const [, folder = '', file] = /^\s*["']?(.*[\\/])(.*?)["']?\s*$/.exec(pasted) ?? [];
  await show(folder);
  const entry = listing.value?.entries.find((own) => own.name === file);
  if (!entry) throw new Error('There is no such file.');
  tick([entry.path]);
}

function enter(path: string): Promise<void> {
  return show(path).catch(async (error: unknown) => {
    if (props.purpose === 'scans') return tickFile(path).catch(() => complain(error));
    return props.purpose === 'save' ? complain(error) : finish(path);
  });
}

show(lastFolder.value).catch(() => show('').catch(complain));
</script>

<template>
  <ModalDialog :title="title ?? titles[purpose]" @close="emit('close')">
    <div class="row">
      <IconButton
        :icon="ArrowUp"
        label="Up one folder"
        :disabled="!listing?.parent"
        @click="enter(listing?.parent ?? '')"
      />
      <input
        v-model="typed"
        class="grow"
        aria-label="Path"
        spellcheck="false"
        autofocus
        @keydown.enter.prevent="enter(typed)"
      />
    </div>
    <ul class="card">
      <li v-for="entry in listing?.entries" :key="entry.path" class="row">
        <input
          v-if="purpose === 'scans'"
          v-model="ticked"
          type="checkbox"
          :value="entry.path"
          :aria-label="`Add ${entry.name}`"
        />
        <button
          class="item grow"
          :disabled="purpose === 'save' && entry.kind !== 'folder'"
          @click="
            entry.kind === 'folder' ? enter(entry.path) : purpose === 'scans' ? tick([entry.path]) : finish(entry.path)
          "
        >
          <component :is="icons[entry.kind]" /> {{ entry.name }}
        </button>
      </li>
      <li v-if="listing?.more" class="hint">and {{ listing.more }} more</li>
      <li v-if="listing?.entries.length === 0" class="hint">This folder is empty.</li>
    </ul>
    <MessageBox v-if="problem" kind="error" :text="problem" />
    <form v-if="purpose === 'save'" class="row" @submit.prevent="finish(name)">
      <input v-model="name" class="grow" aria-label="File name" spellcheck="false" />
      <button class="primary">Save</button>
    </form>
    <div v-else-if="purpose === 'scans'" class="row">
      <span class="hint grow">Tick files, or folders of slices.</span>
      <button @click="tick((listing?.entries ?? []).filter(({ kind }) => kind !== 'project').map(({ path }) => path))">
        Tick all
      </button>
      <button class="primary" :disabled="ticked.length === 0" @click="addTicked">
        Add {{ plural(ticked.length, 'scan') }}
      </button>
    </div>
    <div v-else class="row">
      <span class="hint grow">Click a file, or go into a folder of slices and open that.</span>
      <button class="primary" @click="finish(typed)">Open this folder</button>
    </div>
  </ModalDialog>
</template>

<style scoped>
ul {
  height: min(360px, 45vh);
  padding: 4px;
  overflow-y: auto;
}
</style>
