<!-- What was measured of the scan, and the inputs that overrule it. -->
<script setup lang="ts">
import { WandSparkles } from '@lucide/vue';
import type { ProjectState } from '../../../app/api/state';
import { describeModel } from '../../../app/common/scan-model';
import { setAt } from '../../../app/common/input-path';
import type { Write } from '../../forms/schema';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useProject } from '../../stores/project';
import { useView } from '../../stores/view';
import { countedLabels, relabel } from '../phase-edits';

const props = defineProps<{ state: ProjectState }>();
const [project, view, schema] = [useProject(), useView(), useCatalogue().schemasAt('model')[0]];

const write: Write = (changes) =>
  project.attempt((recipe) => {
    const { air, materials = [], holder, blur, noise } = props.state.model ?? {};
    recipe.model ??= { air, materials, holder, blur, noise };
    for (const [path, value] of changes) setAt(recipe.model, path, value);
    const after = recipe.model.materials?.map(Number) ?? [];
    if (recipe.segment?.method !== 'contrast' || after.length === materials.length) return;
    // The pores come first in both, and each solid goes to the nearest level.
    relabel(recipe, countedLabels(after.length + 1), (old, fresh) =>
      old === 0 || fresh === 0
        ? old === fresh
          ? 0
          : -Number.MAX_VALUE
        : -Math.abs(materials[old - 1] - after[fresh - 1]),
    );
  });
</script>

<template>
  <section v-if="state.model" class="card stack close" aria-label="Model of the scan">
    <dl>
      <template v-for="[title, text] in describeModel(state.model, view.lengthUnit)" :key="title">
        <dt class="hint">{{ title }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
    <details>
      <summary>Change the model</summary>
      <SchemaForm :schema="schema" :value="state.recipe.model ?? state.model" :write="write" />
    </details>
  </section>
  <button v-if="!state.automatic && !state.recipe.scan.design" @click="project.command('/choose')">
    <WandSparkles /> Choose the specimen and method for me
  </button>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  align-items: baseline;
  gap: 2px 12px;
  margin: 0;
}
dd {
  margin: 0;
}
</style>
