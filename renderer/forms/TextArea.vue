<!-- Several lines of text, which are saved on leaving. -->
<script setup lang="ts">
import { ref, useTemplateRef } from 'vue';
import MessageBox from './MessageBox.vue';
import { useDraft, type Drafted } from './use-draft';

const props = defineProps<Drafted & { label: string; placeholder?: string; isTable?: boolean }>();
const problem = ref<string>();
const { draft, typed, commit, revert } = useDraft(useTemplateRef('area'), props, problem);
</script>

<template>
  <textarea
    ref="area"
    v-model="draft"
    :aria-label="label"
    :aria-invalid="problem !== undefined"
    :placeholder="placeholder"
    :rows="Math.max(3, Math.min(8, draft.split('\n').length + 1))"
    :wrap="isTable ? 'off' : 'soft'"
    spellcheck="false"
    @input="typed"
    @blur="commit"
    @keydown.esc="isTable && revert()"
  />
  <MessageBox v-if="problem" kind="error" :text="problem" />
</template>

<style scoped>
textarea {
  flex: none;
  padding: 5px 9px;
  border: 1px solid var(--edge);
  border-radius: 6px;
  background: var(--panel);
  color: inherit;
  font: inherit;
  resize: vertical;
}
textarea::placeholder {
  color: var(--muted);
}
</style>
