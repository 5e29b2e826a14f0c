<!-- A study's long table under the views. A row and its place in the views follow each other. -->
<script setup lang="ts">
import { ChevronDown, ChevronUp, Download, Maximize2, Minimize2 } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { plural } from '../../app/common/format';
import { Records, type RecordsShape } from '../../app/common/records';
import { download, getVoxels, request, withQuery } from '../api';
import IconButton from '../forms/IconButton.vue';
import { useFieldView } from '../stores/field';
import { useLayout } from '../stores/layout';
import { useProject } from '../stores/project';
import { useTables } from '../stores/tables';
import { useView } from '../stores/view';
import { useLatest } from '../use-latest';
import RecordsTable from './RecordsTable.vue';
import { orderRows } from './record-order';

const props = defineProps<{ study: string; shape: RecordsShape & { key: string } }>();
const [project, view, field] = [useProject(), useView(), useFieldView()];
const layout = useLayout();
const isEnlarged = computed(() => layout.inMain === 'table');
const open = ref(true);
const settings = useTables().of(props.study);
const chosen = ref<number>();

const records = useLatest(
  () => props.shape,
  async (shape) =>
    new Records(
      shape,
      new Float64Array(
        await (await request(withQuery('/records', { study: props.study, key: shape.key }))).arrayBuffer(),
      ),
    ),
);
const rows = computed(() => (records.value ? orderRows(records.value, settings) : []));
const summary = computed(
  () =>
    `${rows.value.length < props.shape.count ? `${rows.value.length} of ` : ''}${plural(props.shape.count, props.shape.noun)}`,
);

const found = useLatest(
  () => view.picked,
  (from) =>
    getVoxels(withQuery('/records/numbers', { study: props.study }), { from, size: [1, 1, 1], step: [1, 1, 1] }),
);
watch(found, (numbers) => (chosen.value = numbers?.[0] ? numbers[0] : chosen.value));

function choose(number: number): void {
  chosen.value = number;
  if (records.value) view.visit(records.value.voxelOf(number));
}

function colourBy(column: number): void {
  [field.chosenQuantity, view.chosenOverlay] = [props.shape.columns[column].name, 'field'];
}

const position = computed(() => project.state?.studies.findIndex(({ id }) => id === props.study) ?? 0);
const listed = computed(() => props.shape.action?.listed ?? []);

async function act({ input, replaces }: NonNullable<RecordsShape['action']>, number: number): Promise<void> {
  const [{ study }, others] = [props, listed.value.filter((other) => other !== number)];
  const changed = others.length < listed.value.length ? others : [...others, number];
  await project.edit((recipe) =>
    Object.assign(recipe.studies?.[position.value] ?? {}, {
      [input]: changed.length > 0 ? changed : undefined,
      [replaces]: undefined,
    }),
  );
  await project.command('/run', { studies: [study] });
}

function save(): void {
  if (records.value) download(new Blob([records.value.csv(rows.value)], { type: 'text/csv' }), `${props.study}.csv`);
}
</script>

<template>
  <section :aria-label="`Table of ${shape.noun}s`">
    <div class="row bar">
      <IconButton
        v-if="!isEnlarged"
        :icon="open ? ChevronDown : ChevronUp"
        :label="open ? 'Fold the table' : 'Unfold the table'"
        @click="open = !open"
      />
      <strong role="status">{{ summary }}</strong>
      <span class="grow hint one-line"
        >Click a heading to sort and colour by it. Filter as in &gt; 50 µm, or 1 .. 3.</span
      >
      <button v-if="shape.action && chosen" @click="act(shape.action, chosen)">
        {{ listed.includes(chosen) ? shape.action.remove : shape.action.add }}
      </button>
      <button @click="save"><Download /> CSV</button>
      <IconButton
        :icon="isEnlarged ? Minimize2 : Maximize2"
        :label="isEnlarged ? 'Back to the views' : 'Enlarge the table'"
        @click="layout.inMain = isEnlarged ? 'views' : 'table'"
      />
    </div>
    <RecordsTable
      v-if="records"
      v-show="open || isEnlarged"
      :style="isEnlarged ? { height: 'auto' } : undefined"
      :study="study"
      :records="records"
      :rows="rows"
      :chosen="chosen"
      @choose="choose"
      @colour="colourBy"
    />
  </section>
</template>

<style scoped>
section {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-top: 1px solid var(--line);
  background: var(--panel);
  font-size: 12px;
}
.bar {
  padding: 3px 8px;
}
</style>
