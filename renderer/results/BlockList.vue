<!-- What a study has to say. Its field is shown by the views. -->
<script setup lang="ts">
import type { Block, Offer } from '../../app/common/blocks';
import MessageBox from '../forms/MessageBox.vue';
import ChartBlock from './ChartBlock.vue';
import SurfaceBlock from './SurfaceBlock.vue';
import TableBlock from './TableBlock.vue';

defineProps<{ blocks: Block[] }>();
defineEmits<{ accept: [offer: Offer] }>();
</script>

<template>
  <div class="stack">
    <template v-for="(block, position) in blocks" :key="position">
      <MessageBox
        v-if="block.kind === 'warning' || (block.kind === 'text' && block.isWarning)"
        kind="warning"
        :text="block.text"
      />
      <div v-else-if="block.kind === 'text'" class="stack close">
        <p>{{ block.text }}</p>
        <button v-if="block.offer" @click="$emit('accept', block.offer)">{{ block.offer.label }}</button>
      </div>
      <section v-else-if="block.kind === 'figures'" class="stack close">
        <h4 v-if="block.title">{{ block.title }}</h4>
        <dl>
          <div
            v-for="({ label, value, note, verdict }, place) in block.figures"
            :key="place"
            :class="verdict && `verdict-${verdict.verdict}`"
          >
            <dt class="hint">{{ label }}</dt>
            <dd class="value">{{ value }}</dd>
            <dd v-if="note" class="hint">{{ note }}</dd>
          </div>
        </dl>
      </section>
      <SurfaceBlock v-else-if="block.kind === 'surface'" :surface="block" />
      <details v-else-if="block.kind !== 'field' && block.detail">
        <summary>{{ block.title }}</summary>
        <TableBlock v-if="block.kind === 'table'" :table="block" />
        <ChartBlock v-else :chart="block" />
      </details>
      <TableBlock v-else-if="block.kind === 'table'" :table="block" />
      <section v-else-if="block.kind === 'chart'">
        <h4>{{ block.title }}</h4>
        <ChartBlock :chart="block" />
      </section>
    </template>
  </div>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: repeat(var(--figures-in-row, 3), minmax(0, 1fr));
  gap: 6px;
}
dl > div {
  padding: 7px 6px 7px 8px;
  border-radius: 6px;
  background: var(--raised);
}
dl > .verdict-pass {
  box-shadow: inset 3px 0 #2e9e57;
}
dl > .verdict-close {
  box-shadow: inset 3px 0 #d98e04;
}
dl > .verdict-fail {
  box-shadow: inset 3px 0 #d9453a;
}
.hint {
  font-size: 11px;
}
.value {
  font-size: 16px;
  font-weight: 600;
}
</style>
