<script setup lang="ts">
defineProps<{ number: number }>();
</script>

<template>
  <iframe :key="number" title="The report" src="/api/report/report.html" />
</template>

<style scoped>
iframe {
  width: 100%;
  height: 100%;
  border: 0;
  background: white;
}
</style>
