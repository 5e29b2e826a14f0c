<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';

defineProps<{ label: string; side?: 'left' | 'bottom' | 'top' }>();
</script>

<template>
  <PopoverRoot>
    <PopoverTrigger :aria-label="label" :title="label"><slot name="button" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="popover stack"
        :side="side ?? 'bottom'"
        :side-offset="6"
        :collision-padding="8"
        :aria-label="label"
      >
        <slot />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
