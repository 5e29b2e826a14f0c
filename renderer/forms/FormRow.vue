<!-- A label beside its controls. The help shows while the row is asked about, and a refusal until it is mended. -->
<script setup lang="ts">
import { ref } from 'vue';
import { useFieldWords } from './use-field-words';

const props = defineProps<{ label: string; help?: string; problem?: string }>();
const [refusal, advice] = [useFieldWords(() => props.problem ?? ''), useFieldWords(() => props.help ?? '')];
const explained = ref(false);
</script>

<template>
  <div class="field" role="group" :aria-label="`${label} setting`">
    <button
      v-if="help"
      class="label"
      type="button"
      :title="advice.text"
      :aria-label="`Help on ${label}`"
      :aria-expanded="explained"
      @click="explained = !explained"
    >
      {{ label }}
    </button>
    <span v-else>{{ label }}</span>
    <div class="row"><slot /></div>
    <p v-if="explained" class="below hint">{{ advice.text }}</p>
    <p v-if="problem" class="below problem" role="alert">{{ refusal.text }}</p>
  </div>
</template>

<style scoped>
.label {
  justify-content: flex-start;
  padding: 0;
  border: 0;
  background: none;
  cursor: help;
  text-align: left;
  text-decoration: underline dotted var(--edge);
  text-underline-offset: 3px;
  white-space: normal;
}
.row {
  gap: 6px;
}
.problem {
  color: var(--bad);
  font-size: 12px;
}
</style>
