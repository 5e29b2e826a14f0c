<script setup lang="ts">
import { Download, FolderOpen, Play, Plus, Trash2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { plural } from '../../app/common/format';
import type { Revision } from '../../app/common/input-path';
import { baseUnit, limitsOf, parseQuantity } from '../../app/common/units';
import type { BatchSettings } from '../../app/project/batch-settings';
import { desktop, saveFile } from '../api';
import IconButton from '../forms/IconButton.vue';
import { revised, withItem, withoutItem } from '../forms/list-edits';
import MessageBox from '../forms/MessageBox.vue';
import { quantityText, typedQuantity, unitShown } from '../forms/quantities';
import SchemaField from '../forms/SchemaField.vue';
import TextInput from '../forms/TextInput.vue';
import FilePicker from '../shell/FilePicker.vue';
import { useCatalogue } from '../stores/catalogue';
import { useDrafts } from '../stores/drafts';
import { useLayout } from '../stores/layout';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import { sweepKeys, type SweepKey } from './batch/sweep-keys';
import ExportChoice from './report/ExportChoice.vue';

type Sweep = NonNullable<BatchSettings['sweep']>[number];

const props = defineProps<{ state: ProjectState }>();
const [project, notices, layout] = [useProject(), useNotices(), useLayout()];
const write = project.writer('batch');
const anew = useCatalogue().schemasAt('batch')[0].properties?.chooseAnew ?? {};
const picking = ref(false);
/** Why the values of an input were refused, by its key. */
const refusals = ref<Record<string, string | undefined>>({});
const files = { 'comparison.pdf': 'PDF', 'comparison.xlsx': 'Excel', 'comparison.csv': 'CSV' };

const scans = computed(() => props.state.recipe.batch?.scans ?? []);
const sweep = computed(() => props.state.recipe.batch?.sweep ?? []);
const keys = computed(() => sweepKeys(props.state, useCatalogue().known));
const count = computed(() => sweep.value.reduce((total, { values }) => total * values.length, scans.value.length || 1));
const inputOf = (key: string): SweepKey => keys.value.find((known) => known.key === key) ?? { key, title: key };
const titleOf = (key: string): string => inputOf(key).title;

function unitOf({ key, values }: Sweep): string | undefined {
  return unitShown(inputOf(key).kind, inputOf(key).value, values);
}

async function saveValues(entry: Sweep, position: number, text: string): Promise<string | undefined> {
  const { kind } = inputOf(entry.key);
  const values = [typedQuantity(kind, text.replace(/[;\s]+$/, ''), unitOf(entry))].flat();
  const given = values.filter((value) => value !== undefined);
  // The recipe takes any values for a sweep, so a wrong one would show only in the batch.
  for (const value of given) {
    const read = kind && typeof value === 'string' ? parseQuantity(kind, value) : 0;
    if (typeof read !== 'number') return `${read.problem} Part the values with semicolons.`;
    if (kind && Math.abs(typeof value === 'number' ? value : read) > limitsOf(kind).most)
      return `${String(value)} is too large. The limit is ${limitsOf(kind).most.toExponential().replace('+', '')} ${baseUnit(kind)}.`;
  }
  return write([[['sweep', position, 'values'], given]]);
}

async function set(key: 'scans' | 'sweep', revision: Revision): Promise<void> {
  notices.message = await write([[[key], revision]]);
}

const withScans = (picked: string[]): Revision => revised((known) => [...new Set([...known, ...picked])]);

function addSweep({ target }: Event): void {
  const select = target as HTMLSelectElement;
  const { key, value } = keys.value[select.selectedIndex - 1];
  select.selectedIndex = 0;
  void set('sweep', withItem({ key, values: [value ?? ''] }));
}
</script>

<template>
  <p class="hint">Apply this project to other scans, or vary an input, and compare the results.</p>
  <section class="card stack close">
    <h3>Scans</h3>
    <div v-for="(scan, position) in scans" :key="scan" class="row">
      <span class="grow one-line" :title="scan">{{ scan.split(/[\\/]/).at(-1) }}</span>
      <IconButton :icon="Trash2" :label="`Remove ${scan}`" @click="set('scans', withoutItem(position))" />
    </div>
    <p v-if="scans.length === 0" class="hint">Without any, the project's own scan is used.</p>
    <button @click="picking = true"><Plus /> Add scans</button>
    <SchemaField
      :schema="anew"
      :value="state.recipe.batch?.chooseAnew"
      :save="(value) => write([[['chooseAnew'], value || undefined]])"
    />
  </section>
  <section class="card stack close">
    <h3>Sweep</h3>
    <template v-for="(entry, position) in sweep" :key="entry.key">
      <span>{{ titleOf(entry.key) }}</span>
      <div class="row">
        <TextInput
          v-model:problem="refusals[entry.key]"
          :label="`Values of ${titleOf(entry.key)}`"
          placeholder="Values, as in 60 GPa; 70 GPa"
          :unit="unitOf(entry)"
          :text="quantityText(inputOf(entry.key).kind, entry.values, unitOf(entry))"
          :save="(text) => saveValues(entry, position, text)"
        />
        <IconButton
          :icon="Trash2"
          :label="`Do not vary ${titleOf(entry.key)}`"
          @click="set('sweep', withoutItem(position))"
        />
      </div>
      <MessageBox v-if="refusals[entry.key]" kind="error" :text="refusals[entry.key] ?? ''" />
    </template>
    <p v-if="sweep.length > 0" class="hint">Part the values with semicolons.</p>
    <select aria-label="Vary an input" @change="addSweep">
      <option>Vary an input…</option>
      <option v-for="{ key, title } in keys" :key="key" :disabled="sweep.some((entry) => entry.key === key)">
        {{ title }}
      </option>
    </select>
  </section>
  <ExportChoice />
  <button
    class="primary"
    :disabled="state.batch?.running || scans.length + sweep.length === 0"
    @click="useDrafts().commandIfSaved('/batch', { exports: layout.remembered.exports })"
  >
    <Play /> Run the batch{{ scans.length + sweep.length > 0 ? `: ${plural(count, 'run')}` : '' }}
  </button>
  <MessageBox
    v-if="state.batch?.stale"
    kind="warning"
    text="The project or a scan has changed since this batch was run, so its comparison is no longer shown. Run it again."
  />
  <MessageBox v-else-if="state.batch?.problem" kind="error" :text="state.batch.problem" />
  <section v-else-if="state.batch && !state.batch.running" class="card stack">
    <h3>Save the comparison</h3>
    <div class="row">
      <button
        v-for="(title, file) in files"
        :key="file"
        @click="saveFile(`/batch/${file}`, `${state.name} ${file}`).catch(notices.complain)"
      >
        <Download /> {{ title }}
      </button>
    </div>
    <p class="hint">
      Each run's project and report are in {{ state.batch.folder }}. Running again does only what is missing.
    </p>
    <button v-if="desktop" @click="desktop.showReport('batch')"><FolderOpen /> Show the folder</button>
  </section>
  <FilePicker v-if="picking" purpose="scans" @pick="set('scans', withScans($event))" @close="picking = false" />
</template>
