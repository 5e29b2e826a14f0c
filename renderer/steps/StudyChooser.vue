<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { computed } from 'vue';
import ModalDialog from '../forms/ModalDialog.vue';
import { useCatalogue } from '../stores/catalogue';

defineEmits<{ choose: [type: string]; close: [] }>();
const { studies } = useCatalogue().known;
const questions = computed(() => [...new Set(studies.map(({ question }) => question))]);
</script>

<template>
  <ModalDialog title="What do you want to know?" @close="$emit('close')">
    <section v-for="question in questions" :key="question" class="stack close">
      <h3>{{ question }}</h3>
      <button
        v-for="{ type, title, summary } in studies.filter((study) => study.question === question)"
        :key="type"
        @click="$emit('choose', type)"
      >
        <Plus />
        <strong>{{ title }}</strong>
        <span class="hint grow">{{ summary }}</span>
      </button>
    </section>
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
