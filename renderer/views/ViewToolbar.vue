<script setup lang="ts">
import { Camera, Contrast, Crosshair, Hand, ImagePlus, Ruler, Scan } from '@lucide/vue';
import IconButton from '../forms/IconButton.vue';
import { useCommands } from '../shell/use-commands';
import { useFieldView } from '../stores/field';
import { useView } from '../stores/view';

const [view, field, act] = [useView(), useFieldView(), useCommands()];
const tools = [
  { tool: 'crosshair', icon: Crosshair, label: 'Move the crosshair' },
  { tool: 'pan', icon: Hand, label: 'Pan and zoom' },
  { tool: 'contrast', icon: Contrast, label: 'Window and level' },
  { tool: 'ruler', icon: Ruler, label: 'Ruler' },
] as const;
const overlays = { none: 'Grey', phases: 'Phases', field: 'Field' };
</script>

<template>
  <div class="row toolbar">
    <div class="row group" role="group" aria-label="What the views show">
      <button
        v-for="(title, overlay) in overlays"
        :key="overlay"
        :aria-pressed="view.overlay === overlay"
        :disabled="!view.available[overlay]"
        @click="view.chosenOverlay = overlay"
      >
        {{ title }}
      </button>
    </div>
    <select
      v-if="view.overlay === 'field'"
      aria-label="Quantity"
      :value="field.quantity"
      @change="field.chosenQuantity = ($event.target as HTMLSelectElement).value"
    >
      <option v-for="{ name, title } in field.fields?.quantities" :key="name" :value="name">{{ title }}</option>
    </select>
    <span class="grow" />
    <div class="row group" role="group" aria-label="What a drag does">
      <IconButton
        v-for="{ tool, icon, label } in tools"
        :key="tool"
        :icon="icon"
        :label="label"
        :aria-pressed="view.tool === tool"
        @click="view.tool = tool"
      />
    </div>
    <IconButton :icon="Scan" label="Fit the views" keys="0" @click="view.reset" />
    <IconButton :icon="Camera" label="Save a picture" @click="act.savePicture" />
    <IconButton :icon="ImagePlus" label="Add to the report" @click="act.addView" />
  </div>
</template>

<style scoped>
.toolbar {
  height: 42px;
  padding: 0 8px;
  background: var(--panel);
}
.group {
  gap: 2px;
}
</style>
