<script setup lang="ts">
import { CircleAlert, TriangleAlert } from '@lucide/vue';
import { goToField } from './field-address';
import { useFieldWords } from './use-field-words';

const props = defineProps<{ kind: 'warning' | 'error'; text: string }>();
const words = useFieldWords(() => props.text);
</script>

<template>
  <div class="message" :class="kind" :role="kind === 'error' ? 'alert' : 'note'">
    <CircleAlert v-if="kind === 'error'" />
    <TriangleAlert v-else />
    <div class="grow stack close">
      <p>{{ words.text }}</p>
      <div v-if="words.fields.length > 0" class="row wrapping">
        <button v-for="field in words.fields" :key="field.label" @click="goToField(field)">
          Go to {{ field.label }}
        </button>
      </div>
    </div>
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
