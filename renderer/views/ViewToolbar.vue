<script setup lang="ts">
import {
  Camera,
  Contrast,
  Crosshair,
  Diameter,
  DraftingCompass,
  Hand,
  ImagePlus,
  Layers2,
  MapPin,
  Ruler,
  Scan,
} from '@lucide/vue';
import IconButton from '../forms/IconButton.vue';
import { useCommands } from '../shell/use-commands';
import { useFieldView } from '../stores/field';
import { useView } from '../stores/view';
import PopoverButton from '../forms/PopoverButton.vue';
import PinList from './PinList.vue';
import SliceOptions from './slices/SliceOptions.vue';

const [view, field, act] = [useView(), useFieldView(), useCommands()];
const tools = [
  { tool: 'crosshair', icon: Crosshair, label: 'Move the crosshair' },
  { tool: 'pan', icon: Hand, label: 'Pan and zoom' },
  { tool: 'contrast', icon: Contrast, label: 'Window and level' },
  { tool: 'ruler', icon: Ruler, label: 'Ruler' },
  { tool: 'angle', icon: DraftingCompass, label: 'Angle: click three points, with its tip in the middle' },
  { tool: 'diameter', icon: Diameter, label: 'Diameter: click three points on the rim' },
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
    <PopoverButton label="Slice options" side="bottom"
      ><template #button><Layers2 /></template><SliceOptions
    /></PopoverButton>
    <PopoverButton label="Pinned notes" side="bottom"
      ><template #button><MapPin /></template><PinList
    /></PopoverButton>
    <IconButton :icon="Scan" label="Fit the views" keys="0" @click="view.reset" />
    <IconButton :icon="Camera" label="Save a picture" @click="act.savePicture" />
    <IconButton :icon="ImagePlus" label="Add to the report" @click="act.addView" />
  </div>
</template>

<style scoped>
.toolbar {
  flex-wrap: wrap;
  gap: 4px 2px;
  min-height: 42px;
  padding: 4px 8px;
  background: var(--panel);
}
select {
  margin-left: 6px;
  max-width: clamp(150px, 100vw - 1130px, 240px);
}
.toolbar > :deep(button[aria-haspopup]) {
  padding: 0 7px;
  border-color: transparent;
  background: none;
}
.group {
  gap: 2px;
}
</style>
