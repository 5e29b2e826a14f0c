<!-- The brush, the eraser and the fill. Each use is a step of the clean-up, which Undo takes back. -->
<script setup lang="ts">
import { Brush, Eraser, PaintBucket } from '@lucide/vue';
import { watchEffect } from 'vue';
import FormRow from '../../forms/FormRow.vue';
import { useHand } from '../../stores/hand';
import { useView } from '../../stores/view';

const [hand, view] = [useHand(), useView()];
const tools = [
  { tool: 'paint', title: 'Paint', icon: Brush, hint: 'Drag over a slice to give it this phase.' },
  { tool: 'erase', title: 'Erase', icon: Eraser, hint: 'Drag over a slice to take it out of the specimen.' },
  { tool: 'fill', title: 'Fill', icon: PaintBucket, hint: 'Click a pore or a particle to give all of it this phase.' },
] as const;

watchEffect(() => {
  if (view.phases.length > 0 && view.phases.every(({ label }) => label !== hand.label))
    hand.label = view.phases[0].label;
});
</script>

<template>
  <details>
    <summary>Edit by hand</summary>
    <div class="stack close">
      <div class="row">
        <button
          v-for="{ tool, title, icon } in tools"
          :key="tool"
          :aria-pressed="hand.tool === tool"
          @click="hand.take(hand.tool === tool ? undefined : tool)"
        >
          <component :is="icon" /> {{ title }}
        </button>
      </div>
      <p class="hint">
        {{ tools.find(({ tool }) => tool === hand.tool)?.hint }} With the keys, B acts at the crosshair.
      </p>
      <FormRow v-if="hand.tool !== 'erase'" label="With phase">
        <select v-model="hand.label" class="grow" aria-label="With phase">
          <option v-for="{ label, name } in view.phases.slice(0, 256)" :key="label" :value="label">{{ name }}</option>
        </select>
      </FormRow>
      <template v-if="hand.tool !== 'fill'">
        <FormRow label="Brush radius">
          <input v-model.number="hand.radius" class="grow" type="range" min="1" max="40" aria-label="Brush radius" />
          <span class="number">{{ hand.radius }} voxels</span>
        </FormRow>
        <FormRow label="This slice only" help="Otherwise the brush is a ball, and reaches into the slices beside it.">
          <input v-model="hand.isFlat" type="checkbox" aria-label="This slice only" />
        </FormRow>
      </template>
    </div>
  </details>
</template>
