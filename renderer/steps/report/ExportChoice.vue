<script setup lang="ts">
import { exportTitles } from '../../../app/common/export-formats';
import { useLayout } from '../../stores/layout';

const { remembered } = useLayout();
</script>

<template>
  <details>
    <summary>Also export ({{ remembered.exports.length }})</summary>
    <div class="stack close">
      <label v-for="(title, format) in exportTitles" :key="format" class="row">
        <input v-model="remembered.exports" type="checkbox" :value="format" /> {{ title }}
      </label>
      <slot />
    </div>
  </details>
</template>
