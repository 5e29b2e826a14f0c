<script setup lang="ts">
import { Circle, CircleAlert, CircleCheck, History, LoaderCircle, Lock } from '@lucide/vue';
import type { ProjectState } from '../../app/api/state';
import { stepNames, stepTitles, useLayout } from '../stores/layout';

defineProps<{ steps: ProjectState['steps'] }>();
const layout = useLayout();
const icons = {
  done: CircleCheck,
  working: LoaderCircle,
  todo: Circle,
  stale: History,
  blocked: Lock,
  failed: CircleAlert,
};
</script>

<template>
  <nav aria-label="Steps">
    <ol class="stack close">
      <li v-for="(name, position) in stepNames" :key="name">
        <button
          class="item"
          :aria-current="layout.step === name ? 'step' : undefined"
          :data-step="stepTitles[name]"
          :data-state="steps[name].state"
          :title="`Alt+${position + 1}`"
          @click="layout.step = name"
        >
          <component
            :is="icons[steps[name].state]"
            role="img"
            :aria-label="steps[name].state"
            :class="[steps[name].state, { spin: steps[name].state === 'working' }]"
          />
          <span class="grow">
            <strong>{{ stepTitles[name] }}</strong>
            <span class="hint">{{ steps[name].reason }}</span>
          </span>
        </button>
      </li>
    </ol>
  </nav>
</template>

<style scoped>
nav {
  padding: 10px 8px;
  overflow-y: auto;
  border-right: 1px solid var(--line);
}
button {
  gap: 9px;
  padding: 8px;
}
strong {
  display: block;
  font-weight: 600;
}
.lucide {
  color: var(--muted);
}
.done {
  color: var(--good);
}
.working,
.todo {
  color: var(--accent);
}
.stale {
  color: var(--warning);
}
.failed {
  color: var(--bad);
}
</style>
