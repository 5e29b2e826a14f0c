<!-- The inputs of an object schema, with the rare ones folded away. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { InputSchema } from '../../app/common/inputs';
import ExclusiveField from './ExclusiveField.vue';
import ListField from './ListField.vue';
import type { Write } from './schema';
import SchemaField from './SchemaField.vue';

const props = defineProps<{ schema: InputSchema; value: unknown; write: Write; without?: string[] }>();

const values = computed(() => (props.value ?? {}) as Record<string, unknown>);
const applies = ({ onlyWith = {} }: InputSchema): boolean =>
  Object.entries(onlyWith).every(([key, value]) => values.value[key] === value);
const inputs = computed(() => {
  const replaced = Object.entries(props.schema.properties ?? {}).map(
    ([key, input]) => values.value[key] && input.replaces,
  );
  const outranked = Object.entries(props.schema.properties ?? {})
    .flatMap(([key, { outranks }]) =>
      outranks && (values.value[key] as unknown[] | undefined)?.length ? outranks : [],
    )
    .filter((key) => values.value[key] === undefined);
  const skipped = [...(props.without ?? []), ...(props.schema.exclusive ?? []), ...replaced, ...outranked];
  return Object.entries(props.schema.properties ?? {}).filter(
    ([key, input]) =>
      !input.hidden && !input.ownControls && input.const === undefined && !skipped.includes(key) && applies(input),
  );
});
const usual = computed(() => inputs.value.filter(([, input]) => !input.advanced));
const rare = computed(() => inputs.value.filter(([, input]) => input.advanced));

function within(key: string): Write {
  return (changes) => props.write(changes.map(([path, value]) => [[key, ...path], value]));
}
</script>

<template>
  <div class="stack close">
    <template v-for="[key, input] in usual" :key="key">
      <SchemaForm v-if="input.properties" :schema="input" :value="values[key]" :write="within(key)" />
      <ListField v-else-if="input.itemTitle" :schema="input" :value="values[key]" :write="within(key)" />
      <SchemaField v-else :schema="input" :value="values[key]" :save="(changed) => write([[[key], changed]])" />
    </template>
    <ExclusiveField v-if="schema.exclusive" :schema="schema" :values="values" :write="write" />
    <details v-if="rare.length > 0">
      <summary>More options</summary>
      <div class="stack close">
        <SchemaField
          v-for="[key, input] in rare"
          :key="key"
          :schema="input"
          :value="values[key]"
          :save="(changed) => write([[[key], changed]])"
        />
      </div>
    </details>
  </div>
</template>
