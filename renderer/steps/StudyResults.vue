<!-- What the chosen study has found. It scrolls apart from the inputs, and can take the place of the views. -->
<script setup lang="ts">
import { Maximize2, Minimize2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState, StudyState } from '../../app/api/state';
import type { Offer } from '../../app/common/blocks';
import IconButton from '../forms/IconButton.vue';
import BlockList from '../results/BlockList.vue';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { usePanel } from './study-panels';

const props = defineProps<{ state: ProjectState; study: StudyState }>();
const [project, layout, { parts, given, run }] = [useProject(), useLayout(), usePanel(props)];
const isSolved = computed(() => ['ok', 'checking'].includes(props.study.status));
const isEnlarged = computed(() => layout.inMain === 'results');

async function accept({ inputs }: Offer): Promise<void> {
  await project.edit((recipe) => Object.assign(recipe.studies?.[given.value.position] ?? {}, inputs));
  await run();
}
</script>

<template>
  <section class="results" :class="{ enlarged: isEnlarged }" aria-label="Results">
    <div class="row head">
      <h3 class="grow">Results{{ study.status === 'stale' ? ' of the earlier inputs' : '' }}</h3>
      <IconButton
        :icon="isEnlarged ? Minimize2 : Maximize2"
        :label="isEnlarged ? 'Back to the views' : 'Enlarge the results'"
        @click="layout.inMain = isEnlarged ? 'views' : 'results'"
      />
    </div>
    <div class="scroll stack" tabindex="0">
      <component :is="parts.aboveResults" v-if="parts.aboveResults && isSolved" v-bind="given" />
      <BlockList :blocks="study.blocks" :class="{ stale: study.status === 'stale' }" @accept="accept" />
      <component :is="parts.belowResults" v-if="parts.belowResults && study.fields" v-bind="given" />
    </div>
  </section>
</template>

<style scoped>
.results {
  display: grid;
  flex: 1.5;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  min-height: 0;
  border-top: 2px solid var(--line);
  background: var(--panel);
}
.head {
  padding: 2px 8px 2px 14px;
}
.scroll {
  padding: 0 14px 18px;
  overflow-y: auto;
}
.enlarged {
  border: none;
  --figures-in-row: 4;
  --chart-height: 380px;
}
.stale {
  padding-left: 8px;
  border-left: 3px solid var(--warning);
  color: var(--muted);
  filter: grayscale(1);
}
</style>
