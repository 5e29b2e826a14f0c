<script setup lang="ts">
import { ArrowUp, Crop, Trash2 } from '@lucide/vue';
import { computed, onUnmounted } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { formatSize } from '../../app/common/format';
import type { RecipeInput } from '../../app/project/recipe';
import IconButton from '../forms/IconButton.vue';
import { branchWith, type Write } from '../forms/schema';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import { useView } from '../stores/view';
import { changeCrop } from './change-crop';
import OperationMenu from './OperationMenu.vue';

type Operation = NonNullable<RecipeInput['prepare']>[number];

const props = defineProps<{ state: ProjectState }>();
const [project, view] = [useProject(), useView()];
const schemas = useCatalogue().schemasAt('prepare');
const operations = computed(() => props.state.recipe.prepare ?? []);
const result = computed(() => props.state.stages.at(operations.value.length));

function change(apply: (list: Operation[]) => unknown): Promise<void> {
  showStage(undefined);
  return project.edit((recipe) => void apply((recipe.prepare ??= [])));
}

function writerOf(operation: Operation, position: number): Write {
  if (operation.op !== 'crop') return project.writer('prepare', position);
  return (changes) =>
    project.attempt(({ prepare }) => {
      const crop = prepare?.at(position);
      if (crop?.op === 'crop') changeCrop(crop, changes, props.state.stages.at(position)?.size);
    });
}

/** The input of a crop is shown with its box, ready to be dragged. */
function showStage(stage: number | undefined): void {
  view.preparedStage = stage;
  view.tool = stage !== undefined && operations.value.at(stage)?.op === 'crop' ? 'crop' : 'crosshair';
}

async function add(op: unknown): Promise<void> {
  const size = result.value?.size;
  await change((list) => list.push((op === 'crop' ? { op, from: [0, 0, 0], size } : { op }) as Operation));
  if (op === 'crop') showStage(operations.value.length - 1);
}

onUnmounted(() => (view.preparedStage = undefined));
</script>

<template>
  <p class="hint">The scan itself is never changed. After a filter, check the thresholds again.</p>
  <section
    v-for="(operation, position) in operations"
    :key="`${position} ${operation.op}`"
    class="card stack close"
    :aria-label="`Operation ${position + 1}`"
  >
    <div class="row">
      <h3 class="grow">{{ position + 1 }}. {{ branchWith(schemas, 'op', operation.op).title }}</h3>
      <button :aria-pressed="view.stage === position" @click="showStage(position)">Before</button>
      <button :aria-pressed="view.stage === position + 1" @click="showStage(position + 1)">After</button>
      <IconButton
        v-if="position > 0"
        :icon="ArrowUp"
        label="Do this earlier"
        @click="change((list) => list.splice(position - 1, 0, ...list.splice(position, 1)))"
      />
      <IconButton :icon="Trash2" label="Remove this operation" @click="change((list) => list.splice(position, 1))" />
    </div>
    <SchemaForm
      :schema="branchWith(schemas, 'op', operation.op)"
      :value="operation"
      :write="writerOf(operation, position)"
    />
    <template v-if="operation.op === 'crop'">
      <p v-if="view.tool === 'crop' && view.stage === position" class="hint">
        Drag a box on any slice, or drag its edges.
      </p>
      <button v-else @click="showStage(position)"><Crop /> Drag the box on the slices</button>
    </template>
  </section>
  <p v-if="result">
    {{ operations.length > 0 ? 'Result:' : 'The whole scan is used:' }} {{ formatSize(result.size) }} voxels.
  </p>
  <h3>Add an operation</h3>
  <OperationMenu :schemas="schemas" :disabled="!result" @add="add" />
</template>
