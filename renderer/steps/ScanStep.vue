<script setup lang="ts">
import { Layers } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { formatLengths, formatNumber, formatSize, plural } from '../../app/common/format';
import { perAxis } from '../../app/common/geometry';
import { generatedRows } from '../../app/common/scan-origin';
import type { Choice } from '../../app/scans/source';
import FormRow from '../forms/FormRow.vue';
import MessageBox from '../forms/MessageBox.vue';
import { setAt } from '../../app/common/input-path';
import type { Write } from '../forms/schema';
import SchemaField from '../forms/SchemaField.vue';
import SchemaForm from '../forms/SchemaForm.vue';
import TableBlock from '../results/TableBlock.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import CachePanel from './CachePanel.vue';
import DesignForm from './DesignForm.vue';
import JobChooser from './jobs/JobChooser.vue';
import ReadingOptions from './ReadingOptions.vue';
import VoxelSizeField from './VoxelSizeField.vue';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue] = [useProject(), useCatalogue()];
const choiceTitles = {
  series: 'Series',
  channel: 'Channel',
  timePoint: 'Time point',
  channelsAsSlices: 'Colour planes',
};

const facts = computed(() => {
  const [{ scan }, grey] = [props.state, props.state.stages.at(0)];
  if (!scan) return [];
  return [
    ...(generatedRows(scan) ?? [['Scan', scan.name]]),
    ['Format', scan.format],
    ['Voxels', `${formatSize(scan.size)}, ${scan.type}`],
    ...(scan.lengthUnit === 'mm'
      ? [['Size', formatLengths(perAxis((axis) => scan.size[axis] * scan.spacing[axis]))]]
      : []),
    ...(grey ? [['Grey values', grey.range.map((value) => formatNumber(value, 6)).join(' to ')]] : []),
  ];
});
const choices = computed(() =>
  props.state.problem?.choice ? [props.state.problem.choice] : (props.state.scan?.choices ?? []),
);
const raw = computed(() => {
  const wanted = ['raw-layout', 'unknown-format'].includes(props.state.problem?.code ?? '');
  return (
    props.state.recipe.scan.raw ??
    props.state.scan?.raw ??
    (wanted ? { size: [100, 100, 100], type: 'uint8' } : undefined)
  );
});

const writeRaw: Write = (changes) =>
  project.attempt(({ scan }) => {
    setAt(scan, ['raw'], scan.raw ?? structuredClone(raw.value));
    for (const [path, value] of [...changes, [['guessed'], undefined] as const]) setAt(scan, ['raw', ...path], value);
  });

/** Other voxels call for new thresholds, unless the user has begun to work with the old ones. */
function reread(changes: object): Promise<void> {
  return project.edit((recipe) => {
    Object.assign(recipe.scan, changes);
    if (!recipe.phases?.some(({ material }) => !material)) return;
    recipe.specimen = recipe.segment = recipe.phases = recipe.grid = undefined;
    if (!props.state.canUndo) recipe.prepare = undefined;
  });
}

function choose({ key, options }: Choice, { target }: Event): Promise<void> {
  return reread({ [key]: options.find(({ value }) => String(value) === (target as HTMLSelectElement).value)?.value });
}
</script>

<template>
  <div v-if="state.scan?.stack" class="card stack close">
    <p>This is one slice of a stack of {{ state.scan.stack.slices }}.</p>
    <button class="primary" @click="reread({ path: state.scan.stack.path, series: state.scan.stack.series })">
      <Layers /> Open the whole stack
    </button>
  </div>
  <FormRow v-for="choice in choices" :key="choice.key" :label="choiceTitles[choice.key]">
    <select
      class="grow"
      :aria-label="choiceTitles[choice.key]"
      :value="state.recipe.scan[choice.key] ?? ''"
      @change="choose(choice, $event)"
    >
      <option value="">{{ choice.key === 'series' ? 'Choose one' : 'Automatic' }}</option>
      <option v-for="{ value, label } in choice.options" :key="label" :value="value">{{ label }}</option>
    </select>
  </FormRow>
  <div v-if="raw" class="card stack close">
    <h3>Layout of the raw file</h3>
    <SchemaForm :schema="catalogue.schemasAt('scan', 'raw')[0]" :value="raw" :write="writeRaw" />
    <p class="hint">
      The views show the file as soon as the layout fits its length. Slanted stripes mean that the sizes are in the
      wrong order.
    </p>
    <button v-if="state.scan?.raw?.guessed" @click="writeRaw([])">This layout is right</button>
  </div>
  <JobChooser v-if="state.scan" :state="state" />
  <TableBlock v-if="facts.length > 0" :table="{ kind: 'table', title: '', rows: facts }" />
  <MessageBox v-if="state.scanChange" kind="warning" :text="state.scanChange" />
  <VoxelSizeField v-if="state.scan && !state.scan.design" :state="state" />
  <MessageBox v-for="text in state.scan?.warnings" :key="text" kind="warning" :text="text" />
  <DesignForm :state="state" />
  <details v-if="state.scan?.leftOut?.length">
    <summary>{{ plural(state.scan.leftOut.length, 'item') }} of the folder left out</summary>
    <TableBlock
      :table="{
        kind: 'table',
        title: '',
        rows: state.scan.leftOut.slice(0, 200).map(({ name, reason }) => [name, reason]),
      }"
      wide
    />
  </details>
  <ReadingOptions
    v-if="state.recipe.scan.path && (state.scan || state.recipe.scan.crop || state.recipe.scan.bin)"
    :state="state"
  />
  <details :open="state.problem?.code === 'missing-scan'">
    <summary>Files and name</summary>
    <div class="stack close">
      <SchemaField
        :schema="catalogue.known.recipe.properties?.name ?? {}"
        :value="state.recipe.name"
        :save="(name) => project.writer()([[['name'], name]])"
      />
      <SchemaField
        v-if="state.recipe.scan.path"
        :schema="catalogue.schemasAt('scan')[0].properties?.path ?? {}"
        :value="state.recipe.scan.path"
        :save="(path) => project.writer('scan')([[['path'], path]])"
      />
      <p class="hint">Each change is saved to {{ state.path }}</p>
      <CachePanel :state="state" />
    </div>
  </details>
</template>
