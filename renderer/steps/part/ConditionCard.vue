<!-- One fixture or one load of a part. -->
<script setup lang="ts">
import { X } from '@lucide/vue';
import { computed } from 'vue';
import { axisNames } from '../../../app/common/geometry';
import type { InputSchema } from '../../../app/common/inputs';
import IconButton from '../../forms/IconButton.vue';
import type { Write } from '../../forms/schema';
import SchemaField from '../../forms/SchemaField.vue';
import type { Condition } from '../../stores/part';

const props = defineProps<{
  title: string;
  schema: InputSchema;
  condition: Condition;
  regions: string[];
  write: Write;
}>();
defineEmits<{ remove: [] }>();

/** What each kind starts with. */
const loads: Record<string, Condition> = {
  force: { force: [0, 0, 100] },
  bearing: { bearing: [0, 0, 100] },
  pressure: { pressure: '1 MPa' },
  torque: { torque: [0, 0, 100] },
  gravity: { gravity: [0, 0, -9.81] },
};
const fixtures: Record<string, Condition> = {
  held: {},
  moved: { displacement: { x: 0, y: 0, z: 0.01 } },
  sliding: { kind: 'sliding' },
  pinned: { kind: 'pinned' },
  symmetry: { kind: 'symmetry' },
};

const inputs = computed(() => props.schema.properties ?? {});
const isLoad = computed(() => 'force' in inputs.value);
const kind = computed(() => {
  const { displacement, kind: named = 'held' } = props.condition;
  if (isLoad.value) return Object.keys(loads).find((key) => props.condition[key] !== undefined) ?? 'force';
  return displacement ? 'moved' : String(named);
});
const kinds = computed((): InputSchema => {
  const names = Object.keys(isLoad.value ? loads : fixtures);
  const titles = Object.fromEntries(Object.entries(inputs.value).map(([key, { title = key }]) => [key, title]));
  return isLoad.value
    ? { title: 'Kind', description: inputs.value[kind.value].description, enum: names, choices: titles }
    : { ...inputs.value.kind, enum: names, choices: { ...inputs.value.kind.choices, moved: 'Moved' } };
});
const shown = computed(() => {
  if (!isLoad.value) return props.condition.normal ? ['region', 'normal'] : ['region'];
  return kind.value === 'gravity' ? ['gravity', 'density', 'case'] : ['region', kind.value, 'case'];
});

function changeKind(chosen: unknown): Promise<string | undefined> {
  const key = String(chosen);
  const starter = (isLoad.value ? loads : fixtures)[key];
  const ofNewKind = ({ region = props.regions.at(0), case: name, force, bearing }: Condition): Condition => {
    const kept = ['force', 'bearing'].includes(key) && (force ?? bearing) ? { [key]: force ?? bearing } : {};
    return { region: key === 'gravity' ? undefined : region, ...starter, ...kept, case: name };
  };
  return props.write([[[], ofNewKind]]);
}
</script>

<template>
  <fieldset class="stack close" :aria-label="title">
    <div class="row">
      <h4 class="grow">{{ title }}</h4>
      <IconButton :icon="X" :label="`Remove ${title.toLowerCase()}`" @click="$emit('remove')" />
    </div>
    <SchemaField :schema="kinds" :value="kind" :save="changeKind" />
    <SchemaField
      v-for="key in shown"
      :key="key"
      :schema="inputs[key]"
      :value="condition[key]"
      :save="(changed) => write([[[key], changed]])"
    />
    <template v-if="kind === 'moved'">
      <SchemaField
        v-for="axis in axisNames"
        :key="axis"
        :schema="inputs.displacement.properties?.[axis] ?? {}"
        :value="(condition.displacement as Condition)[axis]"
        :save="(changed) => write([[['displacement', axis], changed]])"
      />
    </template>
  </fieldset>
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
