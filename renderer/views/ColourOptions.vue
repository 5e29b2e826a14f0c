<!-- The range of the colours or grey values, and the colour map. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import { colourMaps, type ColourMap } from '../../app/common/colours';
import { formatNumber } from '../../app/common/format';
import { parseIn } from '../../app/common/units';
import FormRow from '../forms/FormRow.vue';
import TextInput from '../forms/TextInput.vue';
import { useFieldView } from '../stores/field';
import { useView } from '../stores/view';

const [view, field] = [useView(), useFieldView()];
const problem = ref<string>();
const showsField = computed(() => view.overlay === 'field');
const range = computed(() => (showsField.value ? (field.scale?.range ?? [0, 1]) : view.greyWindow));
const unit = computed(() => (showsField.value ? (field.scale?.unit ?? '') : ''));
const whole = computed<[number, number] | undefined>(() =>
  showsField.value ? field.summary && [field.summary.min, field.summary.max] : view.grey?.range,
);

function choose(chosen: [number, number] | undefined): void {
  if (showsField.value) field.chosenRange = chosen;
  else view.chosenWindow = chosen;
}

function saveEnd(end: number, text: string): string | undefined {
  const value = parseIn(unit.value, text);
  if (typeof value !== 'number') return value.problem;
  const [low, high] = end === 0 ? [value, range.value[1]] : [range.value[0], value];
  if (low >= high) return 'The low end must lie below the high end.';
  choose([low, high]);
  return undefined;
}
</script>

<template>
  <FormRow v-if="showsField" label="Colour map">
    <select
      class="grow"
      aria-label="Colour map"
      :value="field.map"
      @change="field.chosenMap = ($event.target as HTMLSelectElement).value as ColourMap"
    >
      <option v-for="map in colourMaps" :key="map">{{ map }}</option>
    </select>
  </FormRow>
  <FormRow :label="showsField ? 'Range' : 'Black and white'" :problem="problem">
    <TextInput
      v-for="(name, end) in ['Low end', 'High end']"
      :key="name"
      v-model:problem="problem"
      :label="name"
      :unit="unit"
      :text="formatNumber(range[end])"
      :save="(text) => saveEnd(end, text)"
    />
  </FormRow>
  <div class="row">
    <button @click="choose(undefined)">Automatic</button>
    <button :disabled="!whole || whole[0] >= whole[1]" @click="choose(whole)">Least to greatest</button>
  </div>
  <p class="hint">
    The automatic range leaves out the rarest values, so that one extreme voxel cannot wash out the rest.
  </p>
</template>
