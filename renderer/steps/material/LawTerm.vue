<!-- An optional part of a law, whose inputs come and go together. -->
<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import IconButton from '../../forms/IconButton.vue';

defineProps<{ title: string; help?: string }>();
const emit = defineEmits<{ remove: [] }>();
</script>

<template>
  <div class="term stack close" role="group" :aria-label="title">
    <div class="row">
      <strong class="grow" :title="help">{{ title }}</strong>
      <IconButton :icon="Trash2" :label="`Remove ${title}`" @click="emit('remove')" />
    </div>
    <slot />
  </div>
</template>

<style scoped>
.term {
  padding-left: 8px;
  border-left: 2px solid var(--edge);
}
</style>
