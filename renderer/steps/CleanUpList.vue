<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import type { ProjectState } from '../../app/api/state';
import type { CleanUp } from '../../app/imaging/clean-up';
import IconButton from '../forms/IconButton.vue';
import { branchWith } from '../forms/schema';
import SchemaField from '../forms/SchemaField.vue';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import OperationMenu from './OperationMenu.vue';

const props = defineProps<{ state: ProjectState }>();
const [project, catalogue] = [useProject(), useCatalogue()];
const schemas = catalogue.schemasAt('clean');

function add(op: unknown): Promise<void> {
  const labels = props.state.segmentation?.phases.map(({ label }) => label) ?? [0, 1];
  const into = branchWith(schemas, 'op', op).properties?.into ? labels[0] : undefined;
  return project.edit((recipe) => (recipe.clean ??= []).push({ op, label: labels.at(-1), into } as CleanUp));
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
      <section v-for="(step, position) in state.recipe.clean" :key="`${position} ${step.op}`" class="card stack close">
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
        />
      </section>
      <OperationMenu :schemas="schemas" @add="add" />
    </div>
  </details>
</template>
