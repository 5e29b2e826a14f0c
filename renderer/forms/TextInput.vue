<!-- A line of text that is saved on Enter or on leaving. Escape takes back what was typed. -->
<script setup lang="ts">
import { computed, useTemplateRef } from 'vue';
import { useDraft } from './use-draft';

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

const { draft, typed, commit, revert } = useDraft(useTemplateRef('input'), props, problem);
const bare = computed(() => Boolean(props.unit) && /(^|[\d.,;])\s*$/.test(draft.value));
</script>

<template>
  <span class="text-input grow">
    <input
      :id="id"
      ref="input"
      v-model="draft"
      :aria-label="label"
      :aria-invalid="problem !== undefined && draft !== text"
      :placeholder="placeholder"
      :data-unsaved="draft !== text"
      :style="bare ? { paddingRight: `${(unit?.length ?? 0) + 2}ch` } : undefined"
      autocomplete="off"
      spellcheck="false"
      @input="typed"
      @blur="commit"
      @keydown.enter="commit"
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
