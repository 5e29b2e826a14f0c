<!-- One input of a schema: a choice, a switch, three numbers, or a text with its unit. -->
<script setup lang="ts">
import { FileSearch } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { messageOf } from '../../app/common/errors';
import { axes, axisNames, type Axis } from '../../app/common/geometry';
import { branchesOf, kindOf } from '../../app/common/input-schema';
import type { InputSchema } from '../../app/common/inputs';
import { get, withQuery } from '../api';
import { useProject } from '../stores/project';
import { useQuestions } from '../stores/questions';
import FormRow from './FormRow.vue';
import IconButton from './IconButton.vue';
import { quantityText, typedQuantity, unitShown } from './quantities';
import { textOf, valueOf } from './schema';
import TextInput from './TextInput.vue';

const props = defineProps<{
  schema: InputSchema;
  value: unknown;
  /** Of the bare numbers in a line of text. */
  lineUnit?: string;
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
const kind = computed(() => (props.schema.bare ? undefined : kindOf(props.schema)));
const unit = computed(() => props.lineUnit ?? unitShown(kind.value, current.value));
const isWords = computed(
  () => branches.value.some(({ type }) => type?.includes('string')) && !branches.value.some(({ quantity }) => quantity),
);
const isTriple = computed(() => (props.schema.anyOf?.[0] ?? props.schema).prefixItems?.length === 3);
const options = computed(() => {
  const { regions = [], studies = [] } = project.state ?? {};
  // Only these leave an elastic stress field for another study to use.
  const loaded = studies.filter(({ id, type }) => ['part', 'stiffness'].includes(type) || id === current.value);
  const known = { regions: regions.map(({ name }) => name), studies: loaded.map(({ id }) => id) };
  const names = props.schema.namesOf && known[props.schema.namesOf];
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

function part(axis: Axis, whole = current.value): unknown {
  return Array.isArray(whole) ? whole[axis] : whole;
}

/** The three numbers while they are being saved. One that is typed meanwhile must not bring back the old ones. */
let underWay: unknown[] | undefined;

async function savePart(changed: Axis, text: string): Promise<string | undefined> {
  const typed = typedQuantity(kind.value, text, unit.value);
  if (typed === 'auto') return props.save(typed);
  const parts = axes
    .map((axis) => part(axis, underWay))
    .map((own, axis) => (axis === changed || own === undefined || own === 'auto' ? typed : own));
  underWay = parts;
  try {
    return await props.save(parts);
  } finally {
    if (underWay === parts) underWay = undefined;
  }
}

function saveText(text: string): Promise<string | undefined> {
  if (isWords.value) return props.save(text.trim() || undefined);
  const value = typedQuantity(kind.value, text, unit.value);
  return props.save(props.schema.type === 'array' && value !== undefined ? [value].flat() : value);
}

async function chooseFile(): Promise<void> {
  const path = await useQuestions().askForPath(`Choose the ${label.value.toLowerCase()}`);
  if (path !== undefined) problem.value = await get<string>(withQuery('/link', { path })).then(props.save, messageOf);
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
        :text="quantityText(kind, part(axis), unit)"
        :save="(text) => savePart(axis, text)"
      />
      <span v-if="unit" class="hint">{{ unit }}</span>
    </template>
    <TextInput
      v-else
      v-model:problem="problem"
      :label="label"
      :unit="unit"
      :placeholder="schema.placeholder"
      :text="quantityText(kind, current)"
      :save="saveText"
    />
    <IconButton v-if="schema.file" :icon="FileSearch" :label="`Browse for ${label}`" @click="chooseFile" />
  </FormRow>
</template>
