<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { useView } from '../../stores/view';
import type { PanelProps } from '../panel-props';

defineProps<PanelProps>();
const view = useView();
</script>

<template>
  <button @click="write([[['centre'], view.cursor]])"><Crosshair /> Place the load at the crosshair</button>
</template>
