<!-- A list of objects. An input that is itself an object of numbers is one line of text, such as "zz 1 %; xx 0". -->
<script setup lang="ts">
import { Plus, X } from '@lucide/vue';
import { computed } from 'vue';
import { kindOf } from '../../app/common/input-schema';
import type { InputSchema } from '../../app/common/inputs';
import type { QuantityKind } from '../../app/common/units';
import IconButton from './IconButton.vue';
import { revised, withoutItem } from './list-edits';
import { quantityText, typedQuantity, unitShown } from './quantities';
import { textOf, type Write } from './schema';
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

const kindIn = ({ properties = {} }: InputSchema): QuantityKind | undefined =>
  kindOf(Object.values(properties).at(0) ?? {});
const unitOf = (input: InputSchema, parts: unknown): string | undefined =>
  unitShown(kindIn(input), Object.values(parts ?? {}));

function lineOf(input: InputSchema, parts: unknown): string {
  return Object.entries(parts ?? {})
    .map(([key, part]) => `${key} ${quantityText(kindIn(input), part, unitOf(input, parts))}`)
    .join('; ');
}

/** A number with no name before it is the component that stood in its place, or else zz. */
function partsOf(input: InputSchema, line: unknown, before: unknown): Item | undefined {
  const parts = textOf(line)
    .split(/;|,\s*(?=[a-z])/i)
    .filter((part) => part.trim());
  const pairs = parts.map((part, position): [string, unknown] => {
    const [, key, rest] = /^\s*([a-z]*)[\s:=]*(.*)$/i.exec(part) ?? ['', '', ''];
    const usual = Object.keys(before ?? {}).at(position) ?? (position === 0 ? 'zz' : '');
    return [key.toLowerCase() || usual, typedQuantity(kindIn(input), rest, unitOf(input, before)) ?? ''];
  });
  return pairs.length > 0 ? Object.fromEntries(pairs) : undefined;
}

const withCopyOfLast = revised((list) => [...list, list.at(-1) ?? props.schema.starter]);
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
        @click="write([[[], withoutItem(position)]])"
      />
    </div>
    <SchemaField
      v-for="[key, input] in shownInputs(item)"
      :key="key"
      :schema="input.properties ? asText(input) : input"
      :value="input.properties ? lineOf(input, item[key]) : item[key]"
      :line-unit="input.properties && unitOf(input, item[key])"
      :save="(changed) => write([[[position, key], input.properties ? partsOf(input, changed, item[key]) : changed]])"
    />
  </fieldset>
  <button @click="write([[[], withCopyOfLast]])"><Plus /> {{ adding }}</button>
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
