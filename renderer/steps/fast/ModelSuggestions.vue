<!-- Which fast models fit the scan, and why the others do not. Choosing one turns the study into it. -->
<script setup lang="ts">
import { Ban, Check, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import type { Suitability } from '../../../app/studies/shared/fast/suitability';
import { get, withQuery } from '../../api';
import { useFieldView } from '../../stores/field';
import { useProject } from '../../stores/project';
import { useLatest } from '../../use-latest';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const [project, field] = [useProject(), useFieldView()];
const verdicts = {
  fits: { icon: Check, words: 'Fits' },
  doubtful: { icon: TriangleAlert, words: 'Outside its range' },
  unusable: { icon: Ban, words: 'Cannot run' },
};
/** What both kinds of study take. The full-field check is left behind, since it would run again. */
const sharedInputs = ['id', 'preset', 'path', 'temperature', 'boundary'];

const settings = computed(() => props.state.recipe.studies?.[props.position]);
const current = computed(() =>
  settings.value?.type === 'mean-field' ? (settings.value.model ?? 'mori-tanaka') : settings.value?.type,
);
const suggestions = useLatest(
  () => {
    const { segmentation, steps, maskKey } = props.state;
    if (!segmentation || steps.materials.state !== 'done') return undefined;
    const path = withQuery('/fast-models', { matrix: String(settings.value?.matrix ?? '') });
    return { path, dependsOn: [segmentation, maskKey, props.state.box] };
  },
  ({ path }) => get<Suitability[]>(path),
);
const fitting = computed(() => suggestions.value?.filter(({ verdict }) => verdict === 'fits').length);
const isOutside = computed(() => suggestions.value?.find(({ model }) => model === current.value)?.verdict !== 'fits');

async function choose({ model }: Suitability): Promise<void> {
  if (model === current.value) return;
  await project.edit(({ studies = [] }) => {
    const before = studies?.[props.position];
    if (!studies || !before) return;
    if (before.type === 'mean-field' && model !== 'reduced-model') return void (before.model = model);
    const type = model === 'reduced-model' ? model : 'mean-field';
    const kept = Object.fromEntries(Object.entries(before).filter(([key]) => sharedInputs.includes(key)));
    // A name that only repeats the type follows it, if it can.
    const isRenamed = (before.id ?? before.type) === before.type && !props.state.studies.some(({ id }) => id === type);
    const id = isRenamed ? type : (before.id ?? before.type);
    studies[props.position] = { ...kept, id, type, ...(type === 'mean-field' && { model }) };
  });
  field.chosenStudy = props.state.studies[props.position]?.id;
}
</script>

<template>
  <details v-if="suggestions" :open="isOutside || undefined">
    <summary>Suggested models: {{ fitting }} of {{ suggestions.length }} fit this scan</summary>
    <ul aria-label="Suggested models">
      <li v-for="suggestion in suggestions" :key="suggestion.model">
        <button
          class="item"
          :aria-pressed="suggestion.model === current"
          :aria-disabled="suggestion.verdict === 'unusable'"
          @click="suggestion.verdict !== 'unusable' && choose(suggestion)"
        >
          <component :is="verdicts[suggestion.verdict].icon" :class="suggestion.verdict" />
          <span class="grow">
            <strong>{{ suggestion.title }}</strong>
            <span class="hint">{{ verdicts[suggestion.verdict].words }}. {{ suggestion.reasons.join(' ') }}</span>
          </span>
        </button>
      </li>
    </ul>
  </details>
</template>

<style scoped>
.item {
  align-items: flex-start;
}
.item[aria-disabled='true'] {
  cursor: default;
}
svg {
  flex: none;
  margin-top: 2px;
}
strong {
  display: block;
  font-weight: 600;
}
.fits {
  color: var(--good);
}
.doubtful {
  color: var(--warning);
}
.unusable {
  color: var(--muted);
}
</style>
