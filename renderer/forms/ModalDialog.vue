<script setup lang="ts">
import { X } from '@lucide/vue';
import { onMounted, useTemplateRef } from 'vue';
import IconButton from './IconButton.vue';

defineProps<{ title: string }>();
defineEmits<{ close: [] }>();
const dialog = useTemplateRef('dialog');
onMounted(() => dialog.value?.showModal());
</script>

<template>
  <dialog ref="dialog" :aria-label="title" @close="$emit('close')">
    <div class="stack">
      <div class="row">
        <h2 class="grow">{{ title }}</h2>
        <IconButton :icon="X" label="Close" keys="Esc" @click="dialog?.close()" />
      </div>
      <slot />
    </div>
  </dialog>
</template>
