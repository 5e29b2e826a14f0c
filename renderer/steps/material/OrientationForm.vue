<!-- Where the axes of a phase's material come from. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { InputSchema } from '../../../app/common/inputs';
import type { PhaseInput } from '../../../app/project/recipe';
import { setAt } from '../../../app/common/input-path';
import { branchWith, type Write } from '../../forms/schema';
import SchemaField from '../../forms/SchemaField.vue';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useProject } from '../../stores/project';
import { phaseOf } from '../phase-edits';

const props = defineProps<{ label: number; value: PhaseInput['orientation'] }>();
const project = useProject();
const sources = useCatalogue().schemasAt('phases', 'orientation');
const names = sources.map(({ properties }) => String(properties?.source.const));
const choice: InputSchema = {
  title: 'Orientation',
  description: "How the material's own axes lie in the scan. It matters only for an anisotropic material.",
  placeholder: 'As the scan',
  enum: names,
  choices: Object.fromEntries(sources.map(({ title = '' }, position) => [names[position], title])),
};
const schema = computed(() => branchWith(sources, 'source', props.value?.source));

const write: Write = (changes) =>
  project.attempt((recipe) => {
    for (const [path, value] of changes) setAt(phaseOf(recipe, props.label), ['orientation', ...path], value);
  });

function choose(source: unknown): ReturnType<Write> {
  const { starter } = branchWith(sources, 'source', source);
  return write([[[], source === undefined ? undefined : { source, ...(starter as object | undefined) }]]);
}
</script>

<template>
  <SchemaField :schema="choice" :value="value?.source" :save="choose" />
  <SchemaForm v-if="value" :schema="schema" :value="value" :write="write" />
</template>
