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
import { branchWith, setAt, type Write } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import { useLatest } from '../use-latest';
import HistogramEditor from './HistogramEditor.vue';
import { countedLabels, relabel } from './phase-edits';
import BrushPanel from './BrushPanel.vue';
import CleanUpList from './CleanUpList.vue';
import SpecimenField from './SpecimenField.vue';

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

function automatic(classes: number): number[] {
  return histogram.value ? otsuThresholds(histogram.value, classes) : [];
}
const isGuess = computed(
  () =>
    settings.value.method === 'threshold' &&
    String(settings.value.values) === String(automatic(settings.value.values.length + 1)),
);

function phaseCount(segment: SegmentInput): number {
  if (segment.method === 'threshold') return segment.values.length + 1;
  const { levels, classes } = segment as { levels?: unknown[]; classes?: number };
  return levels?.length ?? classes ?? 2;
}

function followLabels(recipe: RecipeInput): void {
  const [{ segment = settings.value }, bins] = [recipe, histogram.value];
  if (segment.method === 'classifier' || (segment.method === 'labels' && segment.path)) return;
  if (segment.method !== 'labels') {
    relabel(recipe, countedLabels(phaseCount(segment)));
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
    <p class="hint">
      {{
        thresholds.length > 0
          ? 'Drag the threshold until the colours on the slices follow the grey values.'
          : schema.description
      }}
    </p>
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
      <p v-if="isGuess" class="hint">This is a guess, by Otsu's method.</p>
      <p v-else-if="state.steps.materials.state === 'todo' && !state.canUndo" class="hint">
        This is a guess. Check it on the slices.
      </p>
      <div class="row">
        <button :disabled="isGuess" @click="use({ method: 'threshold', values: automatic(thresholds.length + 1) })">
          <WandSparkles /> Guess
        </button>
        <button
          :disabled="thresholds.length > 6"
          @click="use({ method: 'threshold', values: automatic(thresholds.length + 2) })"
        >
          <Plus /> Add phase
        </button>
        <button
          :disabled="thresholds.length < 2"
          @click="use({ method: 'threshold', values: automatic(thresholds.length) })"
        >
          <Minus /> Remove phase
        </button>
      </div>
    </template>
    <BrushPanel v-if="settings.method === 'classifier'" :state="state" />
    <CleanUpList :state="state" />
    <MessageBox v-for="text in state.segmentation?.warnings" :key="text" kind="warning" :text="text" />
  </template>
  <p v-else class="hint">The histogram appears once the scan has been read.</p>
</template>
