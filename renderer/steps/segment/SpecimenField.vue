<script setup lang="ts">
import { Crop, MousePointerClick } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { formatSize, plural } from '../../../app/common/format';
import type { Box } from '../../../app/common/geometry';
import SchemaField from '../../forms/SchemaField.vue';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useHand } from '../../stores/hand';
import { useProject } from '../../stores/project';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue, hand] = [useProject(), useCatalogue(), useHand()];

const meanings: Partial<Record<string, string>> = {
  part: 'Bores, channels and notches are outside. Closed voids and narrow cracks are defects.',
  auto: 'All the air within its envelope is porosity.',
  none: 'All the air in the scan is porosity.',
};
const picks = [
  { tool: 'designed', title: 'Mark a designed cavity', noun: 'designed void', shapes: ['part'] },
  { tool: 'leftOut', title: 'Leave a piece out', noun: 'left-out piece', shapes: ['part', 'auto'] },
] as const;
const shape = computed(() => props.state.recipe.specimen ?? 'none');
const offered = computed(() => picks.filter(({ shapes }) => (shapes as readonly string[]).includes(shape.value)));
const isGuess = computed(() => props.state.automatic && !props.state.recipe.chosen?.answers?.specimen);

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
      :save="(chosen) => project.writer()([[['specimen'], chosen]])"
    />
    <p class="hint">{{ isGuess ? 'This was chosen from the scan.' : '' }} {{ meanings[shape] }}</p>
    <details v-if="state.maskKey && state.box">
      <summary>Surface and inner box</summary>
      <div class="stack close">
        <div v-for="{ tool, title, noun } in offered" :key="tool" class="row">
          <button :aria-pressed="hand.tool === tool" @click="hand.take(hand.tool === tool ? undefined : tool)">
            <MousePointerClick /> {{ title }}
          </button>
          <button
            v-if="state.recipe.surface?.[tool]?.length"
            class="quiet"
            @click="project.writer('surface')([[[tool], undefined]])"
          >
            Clear {{ plural(state.recipe.surface[tool].length, noun) }}
          </button>
        </div>
        <p v-if="offered.some(({ tool }) => tool === hand.tool)" class="hint">Click it on a slice.</p>
        <SchemaForm
          v-if="shape === 'part'"
          :schema="catalogue.schemasAt('surface')[0]"
          :value="state.recipe.surface"
          :write="project.writer('surface')"
        />
        <div class="row">
          <p class="hint grow">Studies of the material use the largest box inside, {{ formatSize(state.box.size) }}.</p>
          <button @click="cropTo(state.box)"><Crop /> Crop to it</button>
        </div>
      </div>
    </details>
  </div>
</template>
