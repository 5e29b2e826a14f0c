<!-- The fixtures and loads of a part. A click on a face or into a bore makes the region of a new one. -->
<script setup lang="ts">
import { Anchor, MoveUp } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import { messageOf } from '../../../app/common/errors';
import { unusedName } from '../../../app/common/format';
import { axes, perAxis, type Triple } from '../../../app/common/geometry';
import { setAt } from '../../../app/common/input-path';
import type { FoundRegion } from '../../../app/imaging/regions/features';
import { get, withQuery } from '../../api';
import { withItem, withoutItem } from '../../forms/list-edits';
import MessageBox from '../../forms/MessageBox.vue';
import type { Condition } from '../../stores/part';
import { usePart } from '../../stores/part';
import { useProject } from '../../stores/project';
import { useView } from '../../stores/view';
import type { PanelProps } from '../panel-props';
import ConditionCard from './ConditionCard.vue';

type List = 'fixtures' | 'loads';

const props = defineProps<PanelProps>();
const [project, view, part] = [useProject(), useView(), usePart()];
const listOf = (list: List): Condition[] => (props.value?.[list] ?? []) as Condition[];
const problem = ref<string>();
/** Other studies solve a specimen, until they have a fixture or a load. */
const isPart = computed(() => props.study.type === 'part' || listOf('fixtures').length + listOf('loads').length > 0);
/** The project's first study with fixtures, which this one can take over with its first load case. */
const model = computed(() => {
  const studies = props.state.recipe.studies ?? [];
  const position = studies.findIndex(({ fixtures }) => Array.isArray(fixtures) && fixtures.length > 0);
  if (position < 0) return undefined;
  const { fixtures, loads = [] } = studies[position] as Partial<Record<string, Condition[]>>;
  const first = loads.find((load) => load.case !== undefined)?.case;
  return {
    id: props.state.studies[position].id,
    fixtures,
    loads: loads.filter((load) => (load.case ?? first) === first),
  };
});

/** The list that the next click adds to. A new study asks for its first fixture, and then for its first load. */
const lacking = computed(() =>
  isPart.value ? (['fixtures', 'loads'] as const).find((list) => listOf(list).length === 0) : undefined,
);
const awaited = ref(props.study.problem ? lacking.value : undefined);
watch([lacking, () => props.study.problem], () => (awaited.value = props.study.problem ? lacking.value : undefined));

/** It pulls away from the fixtures, along the nearest axis. A face is pulled along its normal. */
function firstLoad({ kind, centre, direction }: FoundRegion): Condition {
  const held = part.marks.find(({ isLoad }) => !isLoad)?.centre ?? [0, 0, 0];
  const away =
    kind === 'face' ? direction : perAxis((axis) => (Math.abs(direction[axis]) > 0.7 ? 0 : centre[axis] - held[axis]));
  const [main] = [...axes].sort((left, right) => Math.abs(away[right]) - Math.abs(away[left]));
  return {
    [kind === 'bore' ? 'bearing' : 'force']: perAxis((axis) => (axis === main ? (away[axis] < 0 ? -100 : 100) : 0)),
  };
}

async function add(list: List, condition: (region: string) => Condition, found?: FoundRegion): Promise<void> {
  const name = found
    ? unusedName(
        found.kind,
        props.state.regions.map((region) => region.name),
      )
    : props.state.regions[0]?.name;
  awaited.value = undefined;
  await project.edit((recipe) => {
    if (found) (recipe.regions ??= []).push({ name, ...found.shape });
    setAt(recipe.studies?.[props.position] ?? {}, [list], withItem(condition(name)));
  });
}

async function addAt(list: List, voxel: Triple): Promise<void> {
  try {
    const found = await get<FoundRegion>(withQuery('/feature', { from: voxel, size: [1, 1, 1], step: [1, 1, 1] }));
    problem.value = undefined;
    await add(list, (region) => ({ region, ...(list === 'loads' && firstLoad(found)) }), found);
  } catch (error) {
    problem.value = messageOf(error);
  }
}

/** A drag picks many voxels, of which the first counts. */
let isAdding = false;
watch(
  () => view.picked,
  async (voxel) => {
    if (!voxel || !awaited.value || isAdding) return;
    isAdding = true;
    await addAt(awaited.value, voxel);
    isAdding = false;
  },
);

const addNamed = (list: List): Promise<void> =>
  add(list, (region) => ({ region, ...(list === 'loads' && { force: [0, 0, 100] }) }));
</script>

<template>
  <template v-for="list in ['fixtures', 'loads'] as const" :key="list">
    <ConditionCard
      v-for="(condition, row) in listOf(list)"
      :key="row"
      :title="`${list === 'loads' ? 'Load' : 'Fixture'} ${row + 1}`"
      :schema="schema.properties?.[list].items ?? {}"
      :condition="condition"
      :regions="state.regions.map(({ name }) => name)"
      :write="(changes) => write(changes.map(([path, changed]) => [[list, row, ...path], changed]))"
      @remove="write([[[list], withoutItem(row)]])"
    />
  </template>
  <div v-if="awaited" class="stack close asking" role="status">
    <strong
      >Click on the face, or into the bore, where the part is {{ awaited === 'loads' ? 'loaded' : 'held' }}.</strong
    >
    <span class="hint">Use any view. The wheel moves through the slices.</span>
    <div class="row">
      <button @click="addAt(awaited, view.cursor)">At the crosshair</button>
      <button v-if="state.regions.length > 0" @click="addNamed(awaited)">A named region</button>
      <button class="quiet" @click="awaited = undefined">Cancel</button>
    </div>
  </div>
  <button
    v-else-if="!isPart && model"
    @click="
      write([
        [['fixtures'], model.fixtures],
        [['loads'], model.loads],
      ])
    "
  >
    <Anchor /> Hold and load it as in “{{ model.id }}”
  </button>
  <button v-else-if="!isPart" @click="awaited = 'fixtures'"><Anchor /> Hold it as a part</button>
  <div v-else class="row">
    <button @click="awaited = 'fixtures'"><Anchor /> Add a fixture</button>
    <button @click="awaited = 'loads'"><MoveUp /> Add a load</button>
  </div>
  <MessageBox v-if="problem" kind="error" :text="problem" />
</template>

<style scoped>
.asking {
  padding: 8px;
  border: 1px solid var(--accent);
  border-radius: 6px;
}
</style>
