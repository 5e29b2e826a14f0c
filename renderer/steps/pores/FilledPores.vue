<!-- The pores that the what-if fills by place, which no field of the form shows. -->
<script setup lang="ts">
import { computed } from 'vue';
import { plural } from '../../../app/common/format';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const count = computed(() => ((props.value?.fillAt ?? []) as unknown[]).length);
</script>

<template>
  <div v-if="count > 0" class="row">
    <p class="hint grow">The what-if fills {{ plural(count, 'pore') }} by place, since the numbers have changed.</p>
    <button @click="write([[['fillAt'], undefined]])">Fill none</button>
  </div>
</template>
