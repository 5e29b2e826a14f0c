<script setup lang="ts">
import { Minus, Plus, WandSparkles } from '@lucide/vue';
import { computed, onUnmounted } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { formatPercent } from '../../app/common/format';
import { clamp } from '../../app/common/geometry';
import { filledEdges, fractionsBetween, otsuThresholds, type Histogram } from '../../app/common/histogram';
import type { SegmentInput } from '../../app/imaging/segment-settings';
import type { RecipeInput } from '../../app/project/recipe';
import { get } from '../api';
import FormRow from '../forms/FormRow.vue';
import MessageBox from '../forms/MessageBox.vue';
import { setAt } from '../../app/common/input-path';
import { branchWith, type Write } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import { useLatest } from '../use-latest';
import { countedLabels, overlapOf, relabel } from './phase-edits';
import BrushPanel from './segment/BrushPanel.vue';
import CleanUpList from './segment/CleanUpList.vue';
import DoubtList from './segment/DoubtList.vue';
import HandPanel from './segment/HandPanel.vue';
import HistogramEditor from './segment/HistogramEditor.vue';
import ModelPanel from './segment/ModelPanel.vue';
import RegionList from './segment/RegionList.vue';
import SpecimenField from './segment/SpecimenField.vue';

const props = defineProps<{ state: ProjectState }>();
const [project, view] = [useProject(), useView()];
const schemas = useCatalogue().schemasAt('segment');

const settings = computed<SegmentInput>(() => props.state.recipe.segment ?? { method: 'otsu' });
const schema = computed(() => branchWith(schemas, 'method', settings.value.method));
const histogram = useLatest(
  () => view.grey && [view.grey.key, props.state.maskKey],
  ([key]) => get<Histogram>(`/volumes/${key}/histogram`),
);
const thresholds = computed(() => view.liveThresholds ?? props.state.segmentation?.thresholds ?? []);
const fractions = computed(() =>
  view.liveThresholds && histogram.value
    ? fractionsBetween(histogram.value, view.liveThresholds)
    : (props.state.segmentation?.phases.map(({ fraction }) => fraction) ?? []),
);

const hint = computed(() => {
  if (settings.value.method === 'contrast')
    return 'Check that the colours on the slices follow the grey values. Dragging a threshold takes over by hand.';
  return thresholds.value.length > 0
    ? 'Drag the threshold until the colours on the slices follow the grey values.'
    : schema.value.description;
});

function automatic(classes: number): number[] {
  return histogram.value ? otsuThresholds(histogram.value, classes) : [];
}

async function guess(classes: number): Promise<void> {
  await get<number[]>(`/guess?classes=${classes}`).then(
    (values) => use({ method: 'threshold', values }),
    useNotices().complain,
  );
}

function phaseCount(segment: SegmentInput): number {
  if (segment.method === 'threshold') return segment.values.length + 1;
  if (segment.method === 'contrast')
    return 1 + ((props.state.recipe.model ?? props.state.model)?.materials.length ?? 1);
  const { levels, classes } = segment as { levels?: unknown[]; classes?: number };
  return levels?.length ?? classes ?? 2;
}

function followLabels(recipe: RecipeInput): void {
  const [{ segment = settings.value }, bins] = [recipe, histogram.value];
  if (segment.method === 'classifier' || (segment.method === 'labels' && segment.path)) return;
  if (segment.method !== 'labels') {
    const [count, before] = [phaseCount(segment), props.state.segmentation?.thresholds];
    const after = segment.method === 'threshold' ? segment.values.map(Number) : automatic(count);
    const isRegrouped = bins && before && count !== before.length + 1 && after.length === count - 1;
    relabel(recipe, countedLabels(count), isRegrouped ? overlapOf(bins, before, after) : undefined);
    return;
  }
  const stored = bins ? filledEdges(bins) : [];
  if (stored.length <= 32 && stored.every(Number.isInteger)) relabel(recipe, stored);
}

function use(segment: SegmentInput): Promise<void> {
  return project.edit((recipe) => {
    recipe.segment = segment;
    followLabels(recipe);
  });
}

const write: Write = (changes) =>
  project.attempt((recipe) => {
    recipe.segment ??= { ...settings.value };
    if (changes.some(([[key]]) => key === 'classes')) setAt(recipe.segment, ['levels'], undefined);
    for (const [path, value] of changes) setAt(recipe.segment, path, value);
    followLabels(recipe);
  });

function chooseMethod({ target }: Event): Promise<void> {
  const method = (target as HTMLSelectElement).value;
  const classes = clamp(view.phases.length, 2, 8);
  // Each method starts from where the last one stood.
  const start = {
    values: thresholds.value.length > 0 ? [...thresholds.value] : automatic(classes),
    density: clamp(Number((1 - (fractions.value.at(0) ?? 0.5)).toFixed(4)), 0.001, 0.999),
    classes,
  };
  const { properties = {} } = branchWith(schemas, 'method', method);
  return use({
    method,
    ...Object.fromEntries(Object.entries(start).filter(([key]) => key in properties)),
  } as SegmentInput);
}

async function commit(): Promise<void> {
  const values = view.draftThresholds;
  if (!values) return;
  await use({ method: 'threshold', values: [...values] });
  if (view.draftThresholds === values) view.draftThresholds = undefined;
}

onUnmounted(() => (view.draftThresholds = undefined));
</script>

<template>
  <template v-if="histogram">
    <DoubtList :state="state" />
    <p class="hint">{{ hint }}</p>
    <HistogramEditor
      :histogram="histogram"
      :thresholds="thresholds"
      @preview="view.draftThresholds = $event"
      @commit="commit"
    />
    <ul class="stack close" aria-label="Phase fractions">
      <li v-for="({ label, name, colour }, position) in view.phases.slice(0, 64)" :key="label" class="row">
        <span class="swatch" :style="{ background: colour }" />
        <span class="grow"
          >{{ name }} <span class="hint">label {{ label }}</span></span
        >
        <strong>{{ formatPercent(fractions[position], 4) }}</strong>
      </li>
    </ul>
    <SpecimenField :state="state" />
    <div class="stack close">
      <FormRow label="Method" :help="schema.description">
        <select class="grow" aria-label="Method" :value="settings.method" @change="chooseMethod">
          <option v-for="{ title, properties } in schemas" :key="title" :value="properties?.method.const">
            {{ title }}
          </option>
        </select>
      </FormRow>
      <SchemaForm :schema="schema" :value="settings" :write="write" />
    </div>
    <template v-if="settings.method === 'threshold'">
      <p v-if="state.automatic" class="hint">This is a guess. Check it on the slices.</p>
      <div class="row">
        <button @click="guess(thresholds.length + 1)"><WandSparkles /> Guess</button>
        <button :disabled="thresholds.length > 6" @click="guess(thresholds.length + 2)"><Plus /> Add phase</button>
        <button :disabled="thresholds.length < 2" @click="guess(thresholds.length)"><Minus /> Remove phase</button>
      </div>
    </template>
    <BrushPanel v-if="settings.method === 'classifier'" :state="state" />
    <ModelPanel :state="state" />
    <RegionList :state="state" />
    <HandPanel />
    <CleanUpList :state="state" />
    <MessageBox v-for="text in state.segmentation?.warnings" :key="text" kind="warning" :text="text" />
  </template>
  <p v-else class="hint">The histogram appears once the scan has been read.</p>
</template>
