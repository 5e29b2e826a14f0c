<!-- Only the rows in sight are in the page, so that a hundred thousand scroll like ten. -->
<script setup lang="ts">
import { useElementSize, useScroll } from '@vueuse/core';
import { computed, useTemplateRef, watch } from 'vue';
import { clamp } from '../../app/common/geometry';
import { headingOf, type Records } from '../../app/common/records';
import { arrowOf } from '../dragging';
import { useTables } from '../stores/tables';
import { parseRange } from './record-order';

const props = defineProps<{ study: string; records: Records; rows: number[]; chosen?: number }>();
const emit = defineEmits<{ choose: [number: number]; colour: [column: number] }>();

const rowHeight = 22;
/** Browsers lay out nothing taller than about twice this many pixels. Longer tables scroll in larger steps. */
const tallest = 8_000_000;

const [box, head] = [useTemplateRef('box'), useTemplateRef('head')];
const [{ y: scrolled }, { height }, { height: headHeight }] = [
  useScroll(box),
  useElementSize(box),
  useElementSize(head),
];
const inSight = computed(() => Math.max(1, Math.floor((height.value - headHeight.value) / rowHeight)));
const pitch = computed(() => Math.min(rowHeight, tallest / props.rows.length));
const first = computed(() =>
  clamp(Math.round(scrolled.value / pitch.value), 0, Math.max(0, props.rows.length - inSight.value)),
);
const shown = computed(() => props.rows.slice(first.value, first.value + inSight.value + 1));
const columns = computed(() => props.records.shownColumns);

const settings = useTables().of(props.study);
const typed = settings.filters;

function sort(column?: number): void {
  const name = column === undefined ? undefined : columns.value[column].name;
  [settings.sortedBy, settings.falling] = [name, settings.sortedBy === name ? !settings.falling : name !== undefined];
  scrolled.value = 0;
  if (column !== undefined) emit('colour', column);
}

function sortOf(name?: string): 'descending' | 'ascending' | undefined {
  return settings.sortedBy === name ? (settings.falling ? 'descending' : 'ascending') : undefined;
}

watch(
  () => props.chosen,
  (number) => {
    const row = props.rows.indexOf(number ?? 0);
    if (row >= 0 && (row < first.value || row >= first.value + inSight.value))
      scrolled.value = (row - (inSight.value >> 1)) * pitch.value;
  },
);

function key(event: KeyboardEvent): void {
  const step = arrowOf(event)?.[1];
  if (!step || event.target !== box.value || props.rows.length === 0) return;
  event.preventDefault();
  emit('choose', props.rows[clamp(props.rows.indexOf(props.chosen ?? 0) + step, 0, props.rows.length - 1)]);
}
</script>

<template>
  <div ref="box" class="box" tabindex="0" role="group" aria-label="Rows" @keydown="key">
    <div :style="{ height: `${height + Math.max(0, rows.length - inSight) * pitch}px` }">
      <table role="grid" :aria-rowcount="rows.length + 2" :style="{ width: `${64 + 104 * columns.length}px` }">
        <thead ref="head">
          <tr>
            <th class="first" :aria-sort="sortOf()"><button class="quiet" @click="sort()">No.</button></th>
            <th v-for="(column, position) in columns" :key="column.name" :aria-sort="sortOf(column.name)">
              <button class="quiet" @click="sort(position)">{{ headingOf(column) }}</button>
            </th>
          </tr>
          <tr>
            <td />
            <td v-for="{ name, title, unit, words } in columns" :key="name">
              <select v-if="words" v-model="typed[name]" :aria-label="`Filter ${title}`">
                <option :value="undefined">All</option>
                <option v-for="(word, position) in words" :key="word" :value="String(position)">{{ word }}</option>
              </select>
              <input
                v-else
                v-model="typed[name]"
                :aria-label="`Filter ${title}`"
                :aria-invalid="Boolean(typed[name]) && !parseRange(typed[name] ?? '', unit)"
                placeholder="All"
              />
            </td>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="(number, row) in shown"
            :key="row"
            :aria-rowindex="first + row + 3"
            :aria-selected="number === chosen"
            :style="{ height: `${rowHeight}px` }"
            @click="emit('choose', number)"
          >
            <th>{{ number }}</th>
            <td v-for="(cell, column) in records.cells(number)" :key="column">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.box {
  height: clamp(150px, 23vh, 300px);
  overflow: auto;
}
table {
  position: sticky;
  top: 0;
  table-layout: fixed;
}
th,
td {
  padding: 0 6px;
  text-align: right;
  vertical-align: middle;
  white-space: nowrap;
}
.first {
  width: 64px;
}
thead :is(button, input, select):not([type]) {
  width: 100%;
  min-height: 22px;
  padding: 0 2px;
  justify-content: flex-end;
  font-size: 11px;
  line-height: 1.15;
  text-align: right;
  white-space: normal;
}
[aria-sort] button {
  color: var(--accent);
}
[aria-sort='ascending'] button::after {
  content: '↑';
}
[aria-sort='descending'] button::after {
  content: '↓';
}
tbody tr {
  cursor: pointer;
}
tbody tr:hover,
[aria-selected='true'] {
  background: var(--selected);
}
</style>
