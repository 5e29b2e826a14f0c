<!-- The inputs of a fracture study that a plain form cannot hold: its interfaces and its notch. -->
<script setup lang="ts">
import { Plus, Scissors } from '@lucide/vue';
import { computed, onUnmounted, ref } from 'vue';
import type { InputPath, Revision } from '../../../app/common/input-path';
import { withItem, withoutItem } from '../../forms/list-edits';
import MessageBox from '../../forms/MessageBox.vue';
import type { Write } from '../../forms/schema';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCrack } from '../../stores/crack';
import { useView } from '../../stores/view';
import LawTerm from '../material/LawTerm.vue';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const [view, crack] = [useView(), useCrack()];
const problem = ref<string>();
const interfaces = computed(() => (props.value?.interfaces ?? []) as unknown[]);
const starter = { strength: '2 MPa', crackEnergy: '20 J/m²' };

function within(...base: InputPath): Write {
  return (changes) => props.write(changes.map(([path, value]) => [[...base, ...path], value]));
}
async function setInterfaces(revision: Revision): Promise<void> {
  problem.value = await props.write([[['interfaces'], revision]]);
}
onUnmounted(() => view.tool === 'notch' && (view.tool = 'crosshair'));
</script>

<template>
  <div class="stack close">
    <LawTerm
      v-for="(item, at) in interfaces"
      :key="at"
      :title="`Interface ${at + 1}`"
      @remove="setInterfaces(withoutItem(at))"
    >
      <SchemaForm :schema="schema.properties?.interfaces.items ?? {}" :value="item" :write="within('interfaces', at)" />
    </LawTerm>
    <button v-if="value?.model === 'decohesion'" @click="setInterfaces(withItem(starter))">
      <Plus /> Add an interface
    </button>
    <MessageBox v-if="problem" kind="error" :text="problem" />
    <LawTerm v-if="value?.notch" title="Notch" @remove="crack.setNotch(undefined)">
      <SchemaForm :schema="schema.properties?.notch ?? {}" :value="value.notch" :write="within('notch')" />
    </LawTerm>
    <button :aria-pressed="view.tool === 'notch'" @click="view.tool = view.tool === 'notch' ? 'crosshair' : 'notch'">
      <Scissors /> Place a notch
    </button>
    <p v-if="view.tool === 'notch'" class="hint">Drag along the notch on a slice. It is cut through all slices.</p>
  </div>
</template>
