<script setup lang="ts">
import { BookmarkPlus, Check, Search } from '@lucide/vue';
import { computed, ref } from 'vue';
import { formatPercent } from '../../app/common/format';
import type { MaterialInput } from '../../app/materials/schema';
import type { PhaseShare } from '../../app/project/image-pipeline';
import type { PhaseInput } from '../../app/project/recipe';
import MessageBox from '../forms/MessageBox.vue';
import { setAt, type Write } from '../forms/schema';
import TextInput from '../forms/TextInput.vue';
import { useCatalogue } from '../stores/catalogue';
import { useNotices } from '../stores/notices';
import { useProject } from '../stores/project';
import MaterialForm from './material/MaterialForm.vue';
import OrientationForm from './material/OrientationForm.vue';
import MaterialPicker from './MaterialPicker.vue';
import { phaseOf } from './phase-edits';

const props = defineProps<{ phase: PhaseShare; entry?: PhaseInput; colour: string }>();
const [project, catalogue, notices] = [useProject(), useCatalogue(), useNotices()];
const schema = catalogue.schemasAt('phases', 'material')[0];
const picking = ref(false);
const problem = ref<string>();

/** The values, also where the recipe only names a material of the library. */
const material = computed<MaterialInput | 'void' | undefined>(() => {
  const [given, resolved] = [props.entry?.material, props.phase.material];
  if (typeof given !== 'string' || given === 'void') return given;
  return typeof resolved === 'object'
    ? catalogue.known.library.find((entry) => entry.material.name === resolved.name)?.material
    : resolved;
});
const values = computed(() => (material.value === 'void' ? undefined : material.value));
const isTypical = computed(() => values.value?.source?.startsWith('Typical values') ?? false);
const isSaved = computed(() =>
  catalogue.settings.materials.some((own) => JSON.stringify(own) === JSON.stringify(values.value)),
);

function choose(chosen: MaterialInput | 'void'): Promise<void> {
  picking.value = false;
  return project.edit((recipe) => (phaseOf(recipe, props.phase.label).material = chosen));
}

const write: Write = (changes) =>
  project.attempt((recipe) => {
    const entry = phaseOf(recipe, props.phase.label);
    // The library's entry is copied in depth, since a term's inputs are changed in place.
    const edited = (entry.material =
      typeof entry.material === 'object' ? entry.material : structuredClone({ ...values.value }));
    const isValue = changes.some(([[key]]) => key !== 'name' && key !== 'source');
    // The library no longer vouches for a changed value.
    if (isValue && isTypical.value) edited.name = `${edited.name}, changed`;
    if (isValue && isTypical.value) edited.source = `Changed by you, from t${edited.source?.slice(1)}`;
    if (isValue && edited.source?.startsWith('Starting values')) edited.source = 'Your own values';
    for (const [path, value] of changes) setAt(edited, path, value);
  });

function rename(name: string): Promise<string | undefined> {
  return project.attempt((recipe) => (phaseOf(recipe, props.phase.label).name = name.trim() || undefined));
}

function keep(own: MaterialInput): Promise<void> {
  return catalogue.saveMaterial(String(own.name ?? props.phase.name), own).catch(notices.complain);
}
</script>

<template>
  <section class="card stack close" :aria-label="`Phase ${phase.name}`">
    <div class="row">
      <span class="swatch" :style="{ background: colour }" />
      <TextInput
        v-model:problem="problem"
        :label="`Name of label ${phase.label}`"
        :text="String(entry?.name ?? phase.name)"
        :save="rename"
      />
      <span class="number">{{ formatPercent(phase.fraction) }}</span>
    </div>
    <MessageBox v-if="problem" kind="error" :text="problem" />
    <button v-if="!material" class="primary" @click="picking = true"><Search /> Choose a material</button>
    <div v-else class="row">
      <strong class="grow">{{ values ? (values.name ?? 'Your values') : 'Empty (void)' }}</strong>
      <button :aria-label="`Change the material of ${phase.name}`" @click="picking = true"><Search /> Change</button>
    </div>
    <template v-if="values">
      <MaterialForm :schema="schema" :values="values" :write="write" :named="!isTypical" />
      <OrientationForm :label="phase.label" :value="entry?.orientation" />
      <p v-if="values.source" class="hint">{{ values.source }}.</p>
      <button v-if="!isTypical" :disabled="isSaved" @click="keep(values)">
        <component :is="isSaved ? Check : BookmarkPlus" /> {{ isSaved ? 'In your materials' : 'Save to my materials' }}
      </button>
    </template>
    <MaterialPicker v-if="picking" :phase="phase.name" @choose="choose" @close="picking = false" />
  </section>
</template>
