<script setup lang="ts">
import MessageBox from '../../forms/MessageBox.vue';

defineProps<{ number: number; stale: boolean }>();
</script>

<template>
  <div class="preview">
    <MessageBox
      v-if="stale"
      kind="warning"
      text="This is an earlier report. Its numbers may not be the project's any more."
    />
    <iframe :key="number" :class="{ stale }" title="The report" src="/api/report/report.html" />
  </div>
</template>

<style scoped>
.preview {
  display: flex;
  flex-direction: column;
}
iframe {
  flex: 1;
  border: 0;
  background: white;
}
iframe.stale {
  opacity: 0.6;
}
</style>
