<script setup lang="ts">
import type { Block } from '../../../app/common/blocks';
import BlockList from '../../results/BlockList.vue';

defineProps<{ blocks: Block[] }>();
</script>

<template>
  <section aria-label="Comparison" tabindex="0">
    <h2>Comparison</h2>
    <BlockList :blocks="blocks" />
  </section>
</template>

<style scoped>
section {
  padding: 14px max(24px, calc(50% - 420px));
  overflow-y: auto;
  background: var(--panel);
}
section :deep(table.dense :is(th, td)) {
  padding-right: 12px;
  font-size: 12px;
  white-space: normal;
  overflow-wrap: normal;
}
h2 {
  margin-bottom: 12px;
}
</style>
