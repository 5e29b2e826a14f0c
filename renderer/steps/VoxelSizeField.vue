<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { formatVoxelSize } from '../../app/common/format';
import FormRow from '../forms/FormRow.vue';
import { textOf } from '../forms/schema';
import TextInput from '../forms/TextInput.vue';
import { useProject } from '../stores/project';

const props = defineProps<{ state: ProjectState }>();
const write = useProject().writer('scan');
const problem = ref<string>();

const known = computed(() => (props.state.scan?.lengthUnit === 'mm' ? props.state.scan : undefined));
// A bare number is in mm in a project file, and in µm in this field, where that is what people mean.
const text = computed(() => {
  const given = props.state.recipe.scan.voxelSize;
  return given === undefined
    ? ''
    : [given]
        .flat()
        .map((edge) => (/\d$/.test(textOf(edge)) ? `${edge} mm` : edge))
        .join(' × ');
});

function save(typed: string): Promise<string | undefined> {
  const parts = typed.trim().split(/\s*[x×;]\s*/i);
  const unit = /[^\d.,\s]+$/.exec(typed.trim())?.[0] ?? 'µm';
  const edges = parts.map((part) => (/\d$/.test(part) ? `${part} ${unit}` : part));
  return write([[['voxelSize'], edges.length > 1 ? edges : edges[0] || undefined]]);
}
</script>

<template>
  <div class="card stack close">
    <FormRow
      label="Voxel size"
      help="One length, as in 5 µm or 0.02 mm, or three, as in 5 × 5 × 10 µm."
      :problem="problem"
    >
      <TextInput
        v-model:problem="problem"
        label="Voxel size"
        :unit="known && !text ? undefined : 'µm'"
        :placeholder="known ? formatVoxelSize(known.spacing) : 'Unknown'"
        :text="text"
        :save="save"
      />
    </FormRow>
    <p v-if="known" class="hint">{{ formatVoxelSize(known.spacing) }}, {{ known.voxelSizeOrigin }}.</p>
    <p v-else-if="state.scan" class="hint">The scan does not state it. Your scanner's log file does.</p>
  </div>
</template>
