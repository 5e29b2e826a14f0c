<!-- A list of objects. An input that is itself an object of numbers is one line of text, such as "zz 1 %; xx 0". -->
<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import type { InputSchema } from '../../app/common/inputs';
import IconButton from './IconButton.vue';
import { textOf, valueOf, type Write } from './schema';
import SchemaField from './SchemaField.vue';

type Item = Record<string, unknown>;

const props = defineProps<{ schema: InputSchema; value: unknown; write: Write }>();

const items = computed(() => (props.value ?? []) as Item[]);
const noun = computed(() => props.schema.itemTitle ?? '');
const adding = computed(() =>
  items.value.length === 0 && props.schema.replaces
    ? `Write a ${props.schema.title?.toLowerCase()} instead`
    : `Add a ${noun.value.toLowerCase()}`,
);
const inputs = computed(() => Object.entries(props.schema.items?.properties ?? {}));

function shownInputs(item: Item): [string, InputSchema][] {
  return inputs.value.filter(([key, input]) => !input.advanced || item[key] !== undefined);
}

function asText({ title, description, placeholder }: InputSchema): InputSchema {
  return { type: 'string', title, description, placeholder };
}

function lineOf(parts: unknown): string {
  return Object.entries(parts ?? {})
    .map(([key, part]) => `${key} ${textOf(part)}`)
    .join('; ');
}

function partsOf(line: unknown): Item | undefined {
  const parts = textOf(line)
    .split(/;|,\s*(?=[a-z])/i)
    .filter((part) => part.trim());
  const pairs = parts.map((part): [string, unknown] => {
    const [, key, rest] = /^\s*([a-z]*)[\s:=]*(.*)$/i.exec(part) ?? ['', '', ''];
    return [key.toLowerCase(), valueOf(rest) ?? ''];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

function replace(list: unknown[]): Promise<string | undefined> {
  return props.write([[[], list.length > 0 ? list : undefined]]);
}
</script>

<template>
  <fieldset
    v-for="(item, position) in items"
    :key="position"
    class="stack close"
    :aria-label="`${noun} ${position + 1}`"
  >
    <div class="row">
      <h4 class="grow">{{ noun }} {{ position + 1 }}</h4>
      <IconButton
        :icon="X"
        :label="`Remove ${noun.toLowerCase()} ${position + 1}`"
        @click="replace(items.filter((_, other) => other !== position))"
      />
    </div>
    <SchemaField
      v-for="[key, input] in shownInputs(item)"
      :key="key"
      :schema="input.properties ? asText(input) : input"
      :value="input.properties ? lineOf(item[key]) : item[key]"
      :save="(changed) => write([[[position, key], input.properties ? partsOf(changed) : changed]])"
    />
  </fieldset>
  <button @click="replace([...items, items.at(-1) ?? schema.starter])"><Plus /> {{ adding }}</button>
</template>

<style scoped>
fieldset {
  min-width: 0;
  margin: 0;
  padding: 4px 8px 8px;
  border: 1px solid var(--line);
  border-radius: 6px;
}
</style>
