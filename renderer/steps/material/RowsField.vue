<!-- A small table as text, one row a line, so that it can be pasted from a spreadsheet. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { QuantityKind } from '../../../app/common/units';
import { quantityText, typedQuantity, unitShown } from '../../forms/quantities';
import TextArea from '../../forms/TextArea.vue';

const props = defineProps<{
  label: string;
  value: unknown;
  /** Of the columns. The last holds for all that follow. */
  kinds: QuantityKind[];
  save: (value: unknown) => Promise<string | undefined>;
}>();

const rows = computed(() => props.value as unknown[][]);
const columns = computed(() =>
  props.kinds.map((kind, column) => ({
    kind,
    unit: unitShown(
      kind,
      rows.value.map((row) => row[column]),
    ),
  })),
);
const columnAt = (position: number): (typeof columns.value)[number] =>
  columns.value[Math.min(position, props.kinds.length - 1)];
const text = computed(() =>
  rows.value
    .map((row) => row.map((cell, at) => quantityText(columnAt(at).kind, cell, columnAt(at).unit)).join('; '))
    .join('\n'),
);

function saveText(typed: string): Promise<string | undefined> {
  const lines = typed.split('\n').filter((line) => line.trim());
  // A space separates only where a number follows, so that "70 GPa" stays whole.
  const cells = lines.map((line) => line.trim().split(/\s*;\s*|,?\s+(?=[-+−.\d])/));
  return props.save(
    cells.map((row) => row.map((cell, at) => typedQuantity(columnAt(at).kind, cell, columnAt(at).unit))),
  );
}
</script>

<template>
  <TextArea :label="label" :text="text" :save="saveText" is-table />
  <p class="hint">Numbers without a unit are in {{ columns.map(({ unit }) => unit).join(' and ') }}.</p>
</template>
