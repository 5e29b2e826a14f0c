<!-- The key to the colours, the load step, and what lies under the pointer. -->
<script setup lang="ts">
import { Palette } from '@lucide/vue';
import { computed } from 'vue';
import { wordsOf } from '../../app/common/colour-key';
import { formatNumber } from '../../app/common/format';
import PopoverButton from '../forms/PopoverButton.vue';
import { useFieldView } from '../stores/field';
import { useSlices } from '../stores/slices';
import { useView } from '../stores/view';
import ColourBar from './ColourBar.vue';
import ColourOptions from './ColourOptions.vue';
import StepPlayer from './StepPlayer.vue';

const [view, field] = [useView(), useFieldView()];
const slices = useSlices();
const greyNames = { off: 'grey', min: 'darkest grey of the slab', max: 'brightest grey of the slab' };
const steps = computed(() => (view.overlay === 'field' ? (field.fields?.steps ?? []) : []));
function fieldText(value: number | undefined): string | undefined {
  const { scale, marks } = field;
  if (value === undefined || !scale || scale.corners) return undefined;
  if (Number.isNaN(value)) return marks || scale.reciprocal ? undefined : 'carries nothing';
  const { show, unit } = wordsOf(scale);
  return scale.states?.[value] ?? `${show(value, 4)} ${unit}`;
}
const reading = computed(() => {
  const read = view.hovered ?? view.atCursor;
  if (!read || !view.grey) return [];
  const parts = [
    read.grey === undefined ? undefined : `${greyNames[slices.settings.slab]} ${formatNumber(read.grey, 6)}`,
    read.phase === view.phases.length ? 'outside the specimen' : view.phases[read.phase ?? -1]?.name,
    fieldText(read.field),
  ];
  return [`Voxel ${read.voxel.join(', ')}`, parts.filter(Boolean).join(' · ')];
});
</script>

<template>
  <div class="row footer">
    <PopoverButton label="Range and colours" side="top">
      <template #button><Palette /></template>
      <ColourOptions />
    </PopoverButton>
    <ColourBar
      v-if="view.overlay === 'field' && field.scale && field.summary"
      class="key"
      :scale="field.scale"
      :map="field.map"
      :ends="field.ends"
    />
    <ul v-else-if="view.overlay === 'phases'" class="row key" aria-label="Key to the phases">
      <li v-for="{ label, name, colour } in view.phases.slice(0, 5)" :key="label" class="row">
        <span class="swatch" :style="{ background: colour }" /><span class="one-line">{{ name }}</span>
      </li>
    </ul>
    <span v-else-if="view.grey" class="hint"
      >Black {{ formatNumber(view.greyWindow[0]) }}, white {{ formatNumber(view.greyWindow[1]) }}</span
    >
    <StepPlayer v-if="steps.length > 1" :steps="steps" />
    <div class="probe" role="group" aria-label="Probe">
      <div class="hint one-line">{{ reading[0] }}</div>
      <div class="one-line" :title="reading[1]">{{ reading[1] }}</div>
    </div>
  </div>
</template>

<style scoped>
.footer {
  height: 48px;
  gap: 14px;
  padding: 0 10px 0 8px;
  background: var(--panel);
  font-size: 12px;
}
.key {
  flex: 0 1 290px;
  min-width: 0;
}
ul.key,
.key[aria-label='Colour key'] {
  flex-basis: auto;
  gap: 12px;
}
li {
  min-width: 0;
  gap: 5px;
}
.probe {
  flex: 1 1 clamp(110px, 33vw - 220px, 230px);
  min-width: 0;
  font-variant-numeric: tabular-nums;
  text-align: right;
}
</style>
