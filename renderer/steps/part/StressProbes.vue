<!-- Further places at which a solved study refines its stress. -->
<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { perAxis } from '../../../app/common/geometry';
import { withItem } from '../../forms/list-edits';
import { useHand } from '../../stores/hand';
import { useView } from '../../stores/view';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const [view, hand] = [useView(), useHand()];
const probes = computed(() => (props.value?.probes ?? []) as unknown[]);
const add = (): Promise<unknown> =>
  props.write([[['probes'], withItem(hand.lengthsOf(perAxis((axis) => view.cursor[axis] + 0.5)))]]);
</script>

<template>
  <div v-if="value?.refinePeaks !== false" class="row">
    <button v-if="study.fields" @click="add"><Crosshair /> Refine the stress at the crosshair</button>
    <button v-if="probes.length > 0" class="quiet" @click="write([[['probes'], undefined]])">Remove the probes</button>
  </div>
</template>
