<!-- The choice of a law, that law's inputs, and the properties that every material has. -->
<script setup lang="ts">
import { computed, ref } from 'vue';
import type { InputPath } from '../../../app/common/input-path';
import type { InputSchema } from '../../../app/common/inputs';
import type { LawName } from '../../../app/materials/law-inputs';
import { withItem, withoutItem } from '../../forms/list-edits';
import MessageBox from '../../forms/MessageBox.vue';
import type { Write } from '../../forms/schema';
import SchemaField from '../../forms/SchemaField.vue';
import SchemaForm from '../../forms/SchemaForm.vue';
import CurveFitter from './CurveFitter.vue';
import { anisotropicKeys, lawIn, lawInputsOf, switchConstants, switchLaw, type Values } from './law-form';
import LawTerm from './LawTerm.vue';
import RowsField from './RowsField.vue';

const props = defineProps<{ schema: InputSchema; values: Values; kept: Values; write: Write; named: boolean }>();
const problem = ref<string>();

const law = computed(() => lawIn(props.values));
const properties = computed(() => props.schema.properties ?? {});
const all = computed(() => lawInputsOf(props.schema));
const own = computed(() =>
  all.value.filter(([key, { laws }]) => {
    // A matrix stands in for the two constants.
    if (['stiffness', 'young', 'poisson'].includes(key) && props.values.stiffness) return key === 'stiffness';
    if (['young', 'poisson'].includes(key) && anisotropicKeys.some((other) => props.values[other])) return false;
    if (anisotropicKeys.includes(key) && props.values[key]) return true;
    return key !== 'stiffness' && laws?.includes(law.value);
  }),
);
const isTerm = ({ type }: InputSchema): boolean => type === 'object' || type === 'array';
const terms = computed(() => own.value.filter(([, input]) => isTerm(input)));
const addable = computed(() => terms.value.filter(([key, { items }]) => items?.properties ?? !props.values[key]));

const listAt = (key: string): unknown[] => (props.values[key] ?? []) as unknown[];
const save = (key: string) => (value: unknown) => props.write([[[key], value]]);

function within(...base: InputPath): Write {
  return (changes) => props.write(changes.map(([path, value]) => [[...base, ...path], value]));
}

async function set(key: string, value: unknown): Promise<void> {
  const switched = anisotropicKeys.includes(key) && switchConstants(props.schema, value ? key : undefined);
  // A yield stress would make the law von Mises's, which is isotropic.
  problem.value = await (switched ? props.write([...switched, [['law'], law.value]]) : save(key)(value));
}

function add({ target }: Event): Promise<void> {
  const select = target as HTMLSelectElement;
  const key = select.value;
  const { items, starter } = properties.value[key];
  select.value = '';
  if (key === 'hardeningTable') return set(key, [[0, props.values.yieldStress ?? 1]]);
  return set(key, items ? withItem(starter) : starter);
}
</script>

<template>
  <div class="stack close">
    <SchemaField v-if="named" :schema="properties.name" :value="values.name" :save="save('name')" />
    <SchemaField
      :schema="properties.law"
      :value="law"
      :save="(chosen) => write(switchLaw(schema, values, chosen as LawName, kept))"
    />
    <template v-for="[key, input] in own" :key="key">
      <SchemaField v-if="!isTerm(input)" :schema="input" :value="values[key]" :save="save(key)" />
    </template>
    <template v-for="[key, { title = '', description, items }] in terms" :key="key">
      <template v-if="items?.properties">
        <LawTerm
          v-for="(item, at) in listAt(key)"
          :key="at"
          :title="`${title} ${at + 1}`"
          :help="description"
          @remove="set(key, withoutItem(at))"
        >
          <SchemaForm :schema="items" :value="item" :write="within(key, at)" />
        </LawTerm>
      </template>
      <template v-else-if="key === 'stiffness'">
        <p class="hint">{{ title }}, in the order xx, yy, zz, yz, xz, xy</p>
        <RowsField :label="title" :kinds="['stress']" :value="values[key]" :save="save(key)" />
      </template>
      <LawTerm v-else-if="values[key]" :title="title" :help="description" @remove="set(key, undefined)">
        <template v-if="items">
          <p class="hint">{{ description }}</p>
          <RowsField :label="`${title} rows`" :kinds="['fraction', 'stress']" :value="values[key]" :save="save(key)" />
        </template>
        <SchemaForm v-else :schema="properties[key]" :value="values[key]" :write="within(key)" />
      </LawTerm>
    </template>
    <select v-if="addable.length > 0" aria-label="Add a term" @change="add">
      <option value="">Add a term…</option>
      <option v-for="[key, { title }] in addable" :key="key" :value="key">{{ title }}</option>
    </select>
    <MessageBox v-if="problem" kind="error" :text="problem" />
    <CurveFitter v-if="law === 'elastic' || law === 'j2'" :schema="schema" :values="values" :write="write" />
    <SchemaForm
      :schema="schema"
      :value="values"
      :write="write"
      :without="['name', 'law', ...all.map(([key]) => key)]"
    />
  </div>
</template>
