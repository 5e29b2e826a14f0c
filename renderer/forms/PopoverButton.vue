<script setup lang="ts">
import { PopoverContent, PopoverPortal, PopoverRoot, PopoverTrigger } from 'reka-ui';

/** `beside` is what the popover must not cover, where that is more than its button. */
defineProps<{ label: string; side: 'left' | 'top' | 'bottom'; beside?: HTMLElement }>();
</script>

<template>
  <PopoverRoot>
    <PopoverTrigger :aria-label="label" :title="label"><slot name="button" /></PopoverTrigger>
    <PopoverPortal>
      <PopoverContent
        class="popover stack"
        :side="side"
        :reference="beside"
        align="start"
        :side-offset="6"
        :collision-padding="8"
        :aria-label="label"
      >
        <slot />
      </PopoverContent>
    </PopoverPortal>
  </PopoverRoot>
</template>
