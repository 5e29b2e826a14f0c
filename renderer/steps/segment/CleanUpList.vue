<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { plural } from '../../../app/common/format';
import type { CleanUp } from '../../../app/imaging/clean-up';
import IconButton from '../../forms/IconButton.vue';
import { branchWith } from '../../forms/schema';
import SchemaField from '../../forms/SchemaField.vue';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useProject } from '../../stores/project';
import OperationMenu from '../OperationMenu.vue';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue] = [useProject(), useCatalogue()];
const schemas = catalogue.schemasAt('clean');

const offered = computed(() =>
  schemas.filter(({ hidden, properties }) => !hidden && (!properties?.region || props.state.regions.length > 0)),
);
const isStroke = ({ op }: { op: string }): boolean => branchWith(schemas, 'op', op).hidden === true;
const strokes = computed(() => props.state.recipe.clean?.filter(isStroke).length ?? 0);

function add(op: unknown): Promise<void> {
  const labels = props.state.segmentation?.phases.map(({ label }) => label) ?? [0, 1];
  const usual = { label: labels.at(-1), into: labels[0], region: props.state.regions.at(-1)?.name };
  const { properties = {} } = branchWith(schemas, 'op', op);
  const step = { op, ...Object.fromEntries(Object.entries(usual).filter(([key]) => key in properties)) };
  return project.edit((recipe) => (recipe.clean ??= []).push(step as CleanUp));
}
</script>

<template>
  <details :open="Boolean(state.recipe.clean?.length) || state.recipe.partialVolume">
    <summary>Clean-up and partial volumes</summary>
    <div class="stack close">
      <SchemaField
        :schema="catalogue.known.recipe.properties?.partialVolume ?? {}"
        :value="state.recipe.partialVolume"
        :save="(value) => project.writer()([[['partialVolume'], value]])"
      />
      <template v-for="(step, position) in state.recipe.clean" :key="`${position} ${step.op}`">
        <section v-if="!isStroke(step)" class="card stack close" :aria-label="`Clean-up ${position + 1}`">
          <div class="row">
            <h3 class="grow">{{ position + 1 }}. {{ branchWith(schemas, 'op', step.op).title }}</h3>
            <IconButton
              :icon="Trash2"
              label="Remove this clean-up"
              @click="project.edit((recipe) => recipe.clean?.splice(position, 1))"
            />
          </div>
          <SchemaForm
            :schema="branchWith(schemas, 'op', step.op)"
            :value="step"
            :write="project.writer('clean', position)"
          /></section
      ></template>
      <div v-if="strokes > 0" class="card row">
        <span class="grow">{{ plural(strokes, 'edit') }} by hand</span>
        <IconButton
          :icon="Trash2"
          label="Remove the edits by hand"
          @click="project.edit((recipe) => (recipe.clean = recipe.clean?.filter((step) => !isStroke(step))))"
        />
      </div>
      <OperationMenu :schemas="offered" @add="add" />
    </div>
  </details>
</template>
