<script setup lang="ts">
import { Crosshair, Trash2 } from '@lucide/vue';
import { ref } from 'vue';
import IconButton from '../forms/IconButton.vue';
import MessageBox from '../forms/MessageBox.vue';
import TextInput from '../forms/TextInput.vue';
import { usePins } from '../stores/pins';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';

const [pins, view, write] = [usePins(), useView(), useProject().writer('report', 'pins')];
const typed = ref('');
const problem = ref<string>();

async function add(): Promise<void> {
  problem.value = await pins.add(typed.value.trim());
  if (problem.value === undefined) typed.value = '';
}
</script>

<template>
  <div v-for="pin in pins.shown" :key="pin.number" class="row">
    <IconButton :icon="Crosshair" :label="`Go to note ${pin.number}`" @click="view.visit(pin.place)" />
    <TextInput
      v-model:problem="problem"
      :label="`Note ${pin.number}`"
      :text="pin.text"
      :save="(text) => write([[[pin.number - 1, 'text'], text]])"
    />
    <IconButton :icon="Trash2" :label="`Remove note ${pin.number}`" @click="pins.remove(pin)" />
  </div>
  <form v-if="pins.canAdd" class="row" @submit.prevent="add">
    <input v-model="typed" class="grow" aria-label="New note" placeholder="A note on the place at the crosshair" />
    <button :disabled="!typed.trim()">Pin it</button>
  </form>
  <MessageBox v-if="problem" kind="error" :text="problem" />
  <p class="hint">
    {{
      pins.canAdd
        ? 'The report lists each note, with a close-up of its place.'
        : 'Notes belong to the prepared scan. Go to a later step to see them.'
    }}
  </p>
</template>
