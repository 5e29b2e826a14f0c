<script setup lang="ts">
import type { InputSchema } from '../../app/common/inputs';

defineProps<{ schemas: InputSchema[]; disabled?: boolean }>();
defineEmits<{ add: [op: unknown] }>();
</script>

<template>
  <ul>
    <li v-for="{ title, description, properties } in schemas" :key="title">
      <button class="item" :disabled="disabled" @click="$emit('add', properties?.op.const)">
        <span class="name">{{ title }}</span>
        <span class="hint grow">{{ description }}</span>
      </button>
    </li>
  </ul>
</template>

<style scoped>
.name {
  flex: none;
  width: 108px;
  color: var(--accent);
  font-weight: 500;
}
</style>
