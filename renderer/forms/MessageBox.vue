<script setup lang="ts">
import { CircleAlert, TriangleAlert } from '@lucide/vue';

defineProps<{ kind: 'warning' | 'error'; text: string }>();
</script>

<template>
  <div class="message" :class="kind" :role="kind === 'error' ? 'alert' : 'note'">
    <CircleAlert v-if="kind === 'error'" />
    <TriangleAlert v-else />
    <p class="grow">{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.message {
  display: flex;
  align-items: flex-start;
  gap: 8px;
  padding: 8px 10px;
  border-radius: 6px;
  background: var(--warning-fill);
  font-size: 12px;
  white-space: pre-line;
}
.message > .lucide {
  color: var(--warning);
}
.error {
  background: var(--bad-fill);
}
.error > .lucide {
  color: var(--bad);
}
</style>
