<!-- A small table as text, one row a line, so that it can be pasted from a spreadsheet. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { textOf, valueOf } from '../../forms/schema';

const props = defineProps<{ label: string; value: unknown; save: (value: unknown) => Promise<string | undefined> }>();

const text = computed(() => (props.value as unknown[]).map(textOf).join('\n'));
const draft = ref(text.value);
const problem = ref<string>();

function revert(): void {
  draft.value = text.value;
  problem.value = undefined;
}
watch(text, revert);

async function commit(): Promise<void> {
  const lines = draft.value.split('\n').filter((line) => line.trim());
  // A space separates only where a number follows, so that "70 GPa" stays whole.
  const rows = lines.map((line) =>
    line
      .trim()
      .split(/\s*;\s*|,?\s+(?=[-+−.\d])/)
      .map(valueOf),
  );
  problem.value = await props.save(rows);
}
</script>

<template>
  <textarea
    v-model="draft"
    :aria-label="label"
    :aria-invalid="problem !== undefined"
    :rows="Math.min(8, draft.split('\n').length + 1)"
    wrap="off"
    spellcheck="false"
    @change="commit"
    @keydown.esc="revert"
  />
  <p v-if="problem" class="problem" role="alert">{{ problem }}</p>
</template>

<style scoped>
textarea {
  padding: 3px 9px;
  border: 1px solid var(--edge);
  border-radius: 6px;
  background: none;
  color: inherit;
  font: inherit;
  resize: vertical;
}
.problem {
  color: var(--bad);
  font-size: 12px;
}
</style>
