<!-- Several keys of which one is given: a choice of the key, and its value. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import type { InputSchema } from '../../app/common/inputs';
import FormRow from './FormRow.vue';
import { quantityText, typedQuantity, unitShown } from './quantities';
import type { Write } from './schema';
import TextInput from './TextInput.vue';

const props = defineProps<{ schema: InputSchema; values: Record<string, unknown>; write: Write }>();

const title = computed(() => props.schema.exclusiveTitle ?? props.schema.title ?? '');
const keys = computed(() => props.schema.exclusive ?? []);
const given = computed(() => keys.value.find((key) => props.values[key] !== undefined) ?? keys.value[0]);
const chosen = ref(given.value);
watch(given, (key) => (chosen.value = key));
const input = computed(() => props.schema.properties?.[chosen.value] ?? {});
const problem = ref<string>();

const unit = computed(() => unitShown(input.value.quantity, props.values[chosen.value]));
const text = computed(() => quantityText(input.value.quantity, props.values[chosen.value]));

function save(typed: string): Promise<string | undefined> {
  const value = typedQuantity(input.value.quantity, typed, unit.value);
  return props.write(keys.value.map((key) => [[key], key === chosen.value ? value : undefined]));
}
</script>

<template>
  <FormRow :label="title" :help="`${input.description} ${schema.description}`" :problem="problem">
    <select v-model="chosen" :aria-label="`Kind of ${title.toLowerCase()}`">
      <option v-for="key in keys" :key="key" :value="key">{{ schema.properties?.[key].title }}</option>
    </select>
    <TextInput
      :key="chosen"
      v-model:problem="problem"
      :label="input.title ?? ''"
      :unit="unit"
      :placeholder="chosen === given || chosen !== keys[0] ? input.placeholder?.replace(' %', '') : undefined"
      :text="text"
      :save="save"
    />
  </FormRow>
</template>
