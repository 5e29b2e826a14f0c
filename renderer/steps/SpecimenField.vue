<script setup lang="ts">
import { Crop } from '@lucide/vue';
import type { ProjectState } from '../../app/api/state';
import { formatSize } from '../../app/common/format';
import type { Box } from '../../app/common/geometry';
import SchemaField from '../forms/SchemaField.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';

defineProps<{ state: ProjectState }>();
const [project, catalogue] = [useProject(), useCatalogue()];

function cropTo(box: Box): Promise<void> {
  return project.edit((recipe) => {
    (recipe.prepare ??= []).push({ op: 'crop', ...box });
    recipe.specimen = 'none';
  });
}
</script>

<template>
  <div class="stack close">
    <SchemaField
      :schema="catalogue.known.recipe.properties?.specimen ?? {}"
      :value="state.recipe.specimen"
      :save="(shape) => project.writer()([[['specimen'], shape]])"
    />
    <div v-if="state.maskKey && state.box" class="row">
      <p class="hint grow">
        The air around it is left out. Studies use the largest box inside, {{ formatSize(state.box.size) }}.
      </p>
      <button @click="cropTo(state.box)"><Crop /> Crop to it</button>
    </div>
  </div>
</template>
