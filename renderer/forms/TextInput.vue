<!-- Text that is saved on Enter or on leaving. A refused text stays, with its reason, until it is mended or Escape is pressed. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';

const props = defineProps<{
  text: string;
  save: (text: string) => Promise<string | undefined> | string | undefined;
  label: string;
  id?: string;
  /** Shown while the text has no unit of its own. */
  unit?: string;
  placeholder?: string;
}>();
const problem = defineModel<string | undefined>('problem');

const draft = ref(props.text);
const bare = computed(() => Boolean(props.unit) && /^[-+\d.,;e\s]*$/i.test(draft.value));

function revert(): void {
  draft.value = props.text;
  problem.value = undefined;
}
watch(() => props.text, revert);

async function commit(): Promise<void> {
  const sent = draft.value;
  problem.value = await props.save(sent);
  if (!problem.value && draft.value === sent) draft.value = props.text;
}
</script>

<template>
  <span class="text-input grow">
    <input
      :id="id"
      v-model="draft"
      :aria-label="label"
      :aria-invalid="problem !== undefined && draft !== text"
      :placeholder="placeholder"
      :data-unsaved="draft !== text"
      :style="bare ? { paddingRight: `${(unit?.length ?? 0) + 2}ch` } : undefined"
      autocomplete="off"
      spellcheck="false"
      @change="commit"
      @input="draft === text && (problem = undefined)"
      @keydown.esc="revert"
    />
    <span v-if="bare" class="hint">{{ unit }}</span>
  </span>
</template>

<style scoped>
.text-input {
  position: relative;
  display: flex;
  align-items: center;
}
input {
  width: 100%;
}
.hint {
  position: absolute;
  right: 9px;
  pointer-events: none;
}
</style>
