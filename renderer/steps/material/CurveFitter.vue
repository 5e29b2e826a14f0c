<!-- Replaces a material's law with the fit to a measured tensile curve. -->
<script setup lang="ts">
import { ChartSpline } from '@lucide/vue';
import { useFileDialog } from '@vueuse/core';
import { computed, ref } from 'vue';
import type { FitAnswer } from '../../../app/api/curve-routes';
import { messageOf } from '../../../app/common/errors';
import type { InputSchema } from '../../../app/common/inputs';
import { joinSource, splitSource } from '../../../app/common/starting-values';
import { request, withQuery } from '../../api';
import MessageBox from '../../forms/MessageBox.vue';
import type { Write } from '../../forms/schema';
import { lawInputsOf, type Values } from './law-form';

const props = defineProps<{ schema: InputSchema; values: Values; write: Write }>();
const problem = ref<string>();
const last = ref<{ source: string; notes: string[] }>();
const notes = computed(() => (last.value?.source === props.values.source ? last.value?.notes.join(' ') : undefined));
const dialog = useFileDialog({ multiple: false, reset: true });

async function fitFile(file: File): Promise<string | undefined> {
  const response = await request(withQuery('/curves/fit', { name: file.name }), { method: 'POST', body: file });
  const { fit, notes } = (await response.json()) as FitAnswer;
  const isStarted =
    props.values.poisson === undefined || splitSource(String(props.values.source)).started.includes("Poisson's ratio");
  const source = joinSource(`Fitted to ${file.name}`, isStarted ? ["Poisson's ratio"] : []);
  const fitted: Values = {
    ...Object.fromEntries(lawInputsOf(props.schema).map(([key]) => [key, undefined])),
    ...{ law: 'j2', young: fit.young, poisson: props.values.poisson ?? 0.3, ...fit.inputs, source },
  };
  last.value = { source, notes: [...notes, "The curve does not give Poisson's ratio."] };
  return props.write(Object.entries(fitted).map(([key, value]) => [[key], value]));
}

dialog.onChange(async (files) => {
  if (files?.length) problem.value = await fitFile(files[0]).catch(messageOf);
});
</script>

<template>
  <button title="From a CSV file with columns of strain and stress" @click="dialog.open()">
    <ChartSpline /> Fit a tensile curve
  </button>
  <MessageBox v-if="problem" kind="error" :text="problem" />
  <p v-else-if="notes" class="hint" role="status">{{ notes }}</p>
</template>
