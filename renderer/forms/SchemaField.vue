<!-- One input of a schema: a choice, a switch, three numbers, or a text with its unit. -->
<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { axes, axisNames, type Axis } from '../../app/common/geometry';
import type { InputSchema } from '../../app/common/inputs';
import { useProject } from '../stores/project';
import FormRow from './FormRow.vue';
import { branchesOf, textOf, valueOf } from './schema';
import TextInput from './TextInput.vue';

const props = defineProps<{
  schema: InputSchema;
  value: unknown;
  save: (value: unknown) => Promise<string | undefined>;
}>();

const project = useProject();
const problem = ref<string>();
watch(
  () => String(props.value),
  () => (problem.value = undefined),
);
const label = computed(() => props.schema.title ?? '');
const branches = computed(() => branchesOf(props.schema));
const current = computed(() => props.value ?? props.schema.default);
const unit = computed(() => branches.value.find((branch) => branch.unit)?.unit);
const isWords = computed(
  () => branches.value.some(({ type }) => type?.includes('string')) && !branches.value.some(({ quantity }) => quantity),
);
const isTriple = computed(() => (props.schema.anyOf?.[0] ?? props.schema).prefixItems?.length === 3);
const options = computed(() => {
  const names = props.schema.namesOf && project.state?.[props.schema.namesOf].map(({ name }) => name);
  const values = names ?? branches.value.find((branch) => branch.enum)?.enum;
  if (!values) return undefined;
  const optional =
    props.schema.default === undefined && (props.schema.placeholder !== undefined || current.value === undefined);
  const custom = Array.isArray(current.value) ? [textOf(current.value)] : [];
  return [...(optional ? [''] : []), ...values, ...custom].map((value) => ({
    value,
    text: props.schema.choices?.[value] ?? (value || props.schema.placeholder),
  }));
});

function part(axis: Axis): unknown {
  return Array.isArray(current.value) ? current.value[axis] : current.value;
}

function savePart(changed: Axis, text: string): Promise<string | undefined> {
  const typed = valueOf(text);
  if (typed === 'auto') return props.save(typed);
  return props.save(
    axes.map((axis) => (axis === changed || part(axis) === undefined || part(axis) === 'auto' ? typed : part(axis))),
  );
}

function saveText(text: string): Promise<string | undefined> {
  if (isWords.value) return props.save(text.trim() || undefined);
  const value = valueOf(text);
  return props.save(props.schema.type === 'array' && value !== undefined ? [value].flat() : value);
}

async function choose({ target }: Event): Promise<void> {
  const { type, checked, value } = target as HTMLInputElement;
  problem.value = await props.save(
    type === 'checkbox' ? checked : props.schema.namesOf ? value || undefined : valueOf(value),
  );
}
</script>

<template>
  <FormRow :label="label" :help="schema.description" :problem="problem">
    <select v-if="options" class="grow" :aria-label="label" :value="textOf(current)" @change="choose">
      <option v-for="option in options" :key="option.value" :value="option.value">{{ option.text }}</option>
    </select>
    <input
      v-else-if="schema.type === 'boolean'"
      type="checkbox"
      :aria-label="label"
      :checked="current === true"
      @change="choose"
    />
    <template v-else-if="isTriple">
      <TextInput
        v-for="axis in axes"
        :key="axis"
        v-model:problem="problem"
        :label="`${label} ${(schema.partNames ?? axisNames)[axis]}`"
        :unit="(schema.partNames ?? axisNames)[axis]"
        :text="textOf(part(axis))"
        :save="(text) => savePart(axis, text)"
      />
    </template>
    <TextInput
      v-else
      v-model:problem="problem"
      :label="label"
      :unit="unit"
      :placeholder="schema.placeholder"
      :text="textOf(current)"
      :save="saveText"
    />
  </FormRow>
</template>
