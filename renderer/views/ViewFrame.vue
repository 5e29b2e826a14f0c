<!-- One of the four views: a title, and the button that enlarges it. -->
<script setup lang="ts">
import { Maximize2, Minimize2 } from '@lucide/vue';
import { computed } from 'vue';
import IconButton from '../forms/IconButton.vue';
import { useLayout, type ViewName } from '../stores/layout';

const props = defineProps<{ name: ViewName; title: string }>();
const layout = useLayout();
const enlarged = computed(() => layout.remembered.enlarged === props.name);
</script>

<template>
  <section v-show="enlarged || layout.remembered.enlarged === null" :class="{ enlarged }" :aria-label="`${title} view`">
    <div class="row head">
      <strong>{{ title }}</strong>
      <slot name="head" />
      <IconButton
        :icon="enlarged ? Minimize2 : Maximize2"
        :label="enlarged ? 'Show all views' : `Enlarge the ${title} view`"
        @click="layout.enlarge(name)"
      />
    </div>
    <div class="body" @dblclick="layout.enlarge(name)" @keydown.enter.exact="layout.enlarge(name)"><slot /></div>
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  background: var(--view);
  color: var(--on-view);
  color-scheme: dark;
  --accent: #6cb6f5;
  --muted: #a3b0bf;
  --raised: #242e3a;
  --selected: #1d3a55;
  --line: #344150;
}
.enlarged {
  grid-area: 1 / 1 / 3 / 3;
}
.head {
  height: 32px;
  padding: 0 2px 0 10px;
  font-size: 12px;
  white-space: nowrap;
}
.body {
  position: relative;
}
.body :deep(canvas) {
  position: absolute;
  inset: 0;
  width: 100%;
  height: 100%;
  outline-offset: -2px;
  touch-action: none;
}
</style>
