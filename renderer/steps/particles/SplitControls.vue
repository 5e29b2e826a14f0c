<!-- The sensitivity of a split, and corrections by a click. Each change is shown as soon as it is split anew. -->
<script setup lang="ts">
import { Combine, Scissors, Undo2 } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { plural } from '../../../app/common/format';
import { perAxis } from '../../../app/common/geometry';
import FormRow from '../../forms/FormRow.vue';
import { revised, withItem } from '../../forms/list-edits';
import { useHand } from '../../stores/hand';
import { useView } from '../../stores/view';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const [view, hand] = [useView(), useHand()];
const input = computed(() => props.schema.properties?.sensitivity);
const saved = computed(() => Number(String(props.value?.sensitivity ?? input.value?.default).replace(',', '.')));
const sensitivity = ref(saved.value);
watch(saved, (value) => (sensitivity.value = value));

const edits = computed(() => (props.value?.edits ?? []) as unknown[]);
const tool = ref<'split' | 'merge'>();
const hints = {
  split: 'Click the neck at which a particle should be cut.',
  merge: 'Click a particle, near the neighbour that it belongs to.',
};
const undoEdit = (): Promise<unknown> => props.write([[['edits'], revised((list) => list.slice(0, -1))]]);

function take(wanted: 'split' | 'merge'): void {
  tool.value = tool.value === wanted ? undefined : wanted;
  view.tool = 'crosshair';
}

watch(
  () => view.picked,
  (voxel) => {
    if (!tool.value || !voxel) return;
    const at = hand.lengthsOf(perAxis((axis) => voxel[axis] + 0.5));
    void props.write([[['edits'], withItem({ op: tool.value, at })]]);
    // A drag picks many places, of which only the first is meant.
    tool.value = undefined;
  },
);
</script>

<template>
  <FormRow label="Sensitivity" :help="input?.description">
    <input
      v-model.number="sensitivity"
      class="grow"
      type="range"
      min="0"
      max="1"
      step="0.05"
      aria-label="Sensitivity"
      @change="write([[['sensitivity'], sensitivity]])"
    />
    <output>{{ sensitivity.toFixed(2) }}</output>
  </FormRow>
  <div v-if="study.fields" class="row">
    <button :aria-pressed="tool === 'split'" @click="take('split')"><Scissors /> Split</button>
    <button :aria-pressed="tool === 'merge'" @click="take('merge')"><Combine /> Merge</button>
    <button v-if="edits.length > 0" class="quiet" @click="undoEdit">
      <Undo2 /> Undo the last of {{ plural(edits.length, 'correction') }}
    </button>
  </div>
  <p v-if="tool" class="hint">{{ hints[tool] }}</p>
</template>
