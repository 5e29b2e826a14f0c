<!-- Named parts of the scan, which studies and edits can keep to. -->
<script setup lang="ts">
import { Pencil, Plus, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import { plural } from '../../../app/common/format';
import type { RegionInput } from '../../../app/imaging/regions/settings';
import FormRow from '../../forms/FormRow.vue';
import IconButton from '../../forms/IconButton.vue';
import SchemaField from '../../forms/SchemaField.vue';
import SchemaForm from '../../forms/SchemaForm.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useHand, type DrawnKind } from '../../stores/hand';
import { useNotices } from '../../stores/notices';
import { useProject } from '../../stores/project';
import { combinations, renameRegion, usersOf } from './region-edits';

const props = defineProps<{ state: ProjectState }>();
const [project, hand, notices] = [useProject(), useHand(), useNotices()];
const { properties: inputs = {} } = useCatalogue().schemasAt('regions')[0];
const regions = computed(() => props.state.recipe.regions ?? []);

const hints: Record<DrawnKind, string> = {
  box: 'Drag a box on any slice, or drag its edges.',
  cylinder: 'Drag from its axis to its rim, on a slice across it. Drag inside it to move it.',
  ball: 'Drag from its centre to its rim. Drag inside it to move it.',
  piece: 'Click a pore, a particle or a piece of solid.',
  outline: 'Draw round it on a few slices of one view. It is blended between them.',
};
const kindOf = (region: RegionInput): string =>
  Object.keys(region).find((key) => key in hints || key in combinations) ?? '';

function freshName(stem: string): string {
  let number = 1;
  while (regions.value.some(({ name }) => name === `${stem} ${number}`)) number++;
  return `${stem} ${number}`;
}

function draw(name: string, awaited?: DrawnKind): void {
  hand.take('region');
  [hand.chosenName, hand.awaited] = [name, awaited];
}

function combine(): Promise<void> {
  hand.take(undefined);
  const [name, union] = [
    (hand.chosenName = freshName('combination')),
    regions.value.slice(-2).map((region) => region.name),
  ];
  return project.edit((recipe) => recipe.regions?.push({ name, union }));
}

function recombine(position: number, kind: string, members: unknown[]): Promise<void> {
  const cleared = { union: undefined, intersection: undefined, difference: undefined };
  return project.edit((recipe) => Object.assign(recipe.regions?.[position] ?? {}, cleared, { [kind]: members }));
}

function membersOf({ union, intersection, difference }: RegionInput): string[] {
  return (union ?? intersection ?? difference ?? []).map(String);
}

function toggle(position: number, member: string): Promise<void> {
  const [region, members] = [regions.value[position], membersOf(regions.value[position])];
  return recombine(
    position,
    kindOf(region),
    members.includes(member) ? members.filter((own) => own !== member) : [...members, member],
  );
}

async function rename(from: string, to: unknown): Promise<string | undefined> {
  const problem = await project.attempt((recipe) => renameRegion(recipe, from, to));
  if (!problem) hand.chosenName = String(to);
  return problem;
}

async function remove(position: number): Promise<void> {
  const name = String(regions.value[position].name);
  const users = usersOf(props.state.recipe, name);
  if (users.length > 0) notices.message = `The region "${name}" is used by ${users.join(' and ')}. Change that first.`;
  else await project.edit((recipe) => recipe.regions?.splice(position, 1));
}
</script>

<template>
  <details :open="regions.length > 0">
    <summary>Regions</summary>
    <div class="stack close">
      <section
        v-for="(region, position) in regions"
        :key="position"
        class="card stack close"
        :aria-label="`Region ${region.name}`"
      >
        <div class="row">
          <button
            class="item grow"
            :aria-expanded="hand.chosenName === String(region.name)"
            @click="
              (hand.take(undefined),
              (hand.chosenName = hand.chosenName === String(region.name) ? undefined : String(region.name)))
            "
          >
            <strong>{{ region.name }}</strong>
            <span class="hint">{{ region.invert ? 'outside a' : '' }} {{ kindOf(region) }}</span>
          </button>
          <IconButton
            v-if="kindOf(region) in hints"
            :icon="Pencil"
            :label="`Draw ${region.name}`"
            :aria-pressed="hand.tool === 'region' && hand.chosenName === String(region.name)"
            @click="draw(String(region.name))"
          />
          <IconButton :icon="Trash2" :label="`Remove ${region.name}`" @click="remove(position)" />
        </div>
        <template v-if="hand.chosenName === String(region.name)">
          <SchemaField :schema="inputs.name" :value="region.name" :save="(name) => rename(String(region.name), name)" />
          <template v-if="kindOf(region) in combinations">
            <FormRow label="Takes">
              <select
                class="grow"
                aria-label="Takes"
                :value="kindOf(region)"
                @change="recombine(position, ($event.target as HTMLSelectElement).value, membersOf(region))"
              >
                <option v-for="(title, kind) in combinations" :key="kind" :value="kind">{{ title }}</option>
              </select>
            </FormRow>
            <label v-for="{ name } in regions.slice(0, position)" :key="name" class="row">
              <input
                type="checkbox"
                :checked="membersOf(region).includes(String(name))"
                @change="toggle(position, String(name))"
              />
              {{ name }} <span v-if="region.difference?.[0] === name" class="hint">the first</span>
            </label>
          </template>
          <p v-else-if="region.outline" class="hint">Drawn on {{ plural(region.outline.contours.length, 'slice') }}.</p>
          <p v-else-if="region.placement" class="hint">It has been turned with the scan. Draw it again to change it.</p>
          <SchemaForm
            v-else
            :schema="inputs[kindOf(region)]"
            :value="region[kindOf(region) as DrawnKind]"
            :write="project.writer('regions', position, kindOf(region))"
          />
          <SchemaField
            :schema="inputs.invert"
            :value="region.invert"
            :save="(invert) => project.writer('regions', position)([[['invert'], invert || undefined]])"
          />
        </template>
      </section>
      <p v-if="hand.tool === 'region' && hand.kind" class="hint" role="status">{{ hints[hand.kind] }}</p>
      <div class="row wrapping">
        <button
          v-for="(_, kind) in hints"
          :key="kind"
          :aria-label="`Add a region: ${kind}`"
          :aria-pressed="hand.tool === 'region' && hand.awaited === kind"
          @click="draw(freshName(kind), kind)"
        >
          <Plus /> {{ inputs[kind].title }}
        </button>
        <button :disabled="regions.length < 2" @click="combine"><Plus /> Combination</button>
      </div>
    </div>
  </details>
</template>
