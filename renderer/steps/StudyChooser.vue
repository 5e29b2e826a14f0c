<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed, ref } from 'vue';
import ModalDialog from '../forms/ModalDialog.vue';
import { useCatalogue } from '../stores/catalogue';

defineEmits<{ choose: [type: string]; close: [] }>();
const { studies } = useCatalogue().known;
const search = ref('');
const research = 'Research tools';
const commonest = studies.find(({ type }) => type === 'pores')?.question;

const groups = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = studies
    .filter(({ type, title, question, summary }) =>
      words.every((word) => `${type} ${title} ${question} ${summary}`.toLowerCase().includes(word)),
    )
    .map((study) => ({ ...study, group: study.isResearch ? research : study.question }));
  const rank = (group: string): number => Number(group === research) - Number(group === commonest);
  return [...new Set(found.map(({ group }) => group))]
    .sort((one, other) => rank(one) - rank(other))
    .map((title) => ({
      title,
      isOpen: title !== research || words.length > 0,
      offers: found.filter(({ group }) => group === title),
    }));
});
</script>

<template>
  <ModalDialog title="What do you want to know?" @close="$emit('close')">
    <input
      v-model="search"
      type="search"
      aria-label="Search studies"
      placeholder="Search, as in pores or crack"
      autofocus
    />
    <details v-for="group in groups" :key="group.title" :open="group.isOpen">
      <summary>{{ group.title }}</summary>
      <div class="stack close">
        <button v-for="{ type, title, summary } in group.offers" :key="type" @click="$emit('choose', type)">
          <Plus />
          <strong>{{ title }}</strong>
          <span class="hint grow">{{ summary }}</span>
        </button>
      </div>
    </details>
    <p v-if="groups.length === 0" class="hint">No study matches those words.</p>
  </ModalDialog>
</template>

<style scoped>
button {
  padding: 10px;
  text-align: left;
  white-space: normal;
}
strong {
  flex: none;
  width: 140px;
  color: var(--accent);
}
</style>
