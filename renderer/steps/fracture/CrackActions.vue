<!-- What a crack crosses, linked to the tables of the other studies, and its files. -->
<script setup lang="ts">
import { Download } from '@lucide/vue';
import { ref } from 'vue';
import { plural } from '../../../app/common/format';
import type { Triple } from '../../../app/common/geometry';
import type { Crossings } from '../../../app/studies/core/crossings';
import { download, get, request, withQuery } from '../../api';
import { useFieldView } from '../../stores/field';
import { useNotices } from '../../stores/notices';
import { useProject } from '../../stores/project';
import { useView } from '../../stores/view';
import { useLatest } from '../../use-latest';
import type { PanelProps } from '../panel-props';

const props = defineProps<PanelProps>();
const [project, view, field, notices] = [useProject(), useView(), useFieldView(), useNotices()];
const files = { stl: 'Mesh, STL', ply: 'Mesh, PLY', png: 'Animation' };
const mostLinks = 60;
const saving = ref(false);

const crossings = useLatest(
  () => {
    const tables = project.state?.studies.map(({ records }) => records?.key).join();
    const key = props.study.fields?.crack?.key;
    return key && withQuery('/crack/crossings', { study: props.study.id, key: `${key} ${tables}` });
  },
  (path) => get<Crossings[]>(path),
);

function show(study: string, voxel: Triple): void {
  field.chosenStudy = study;
  view.pick(voxel);
  view.visit(voxel);
}

async function save(format: string): Promise<void> {
  saving.value = true;
  await request(withQuery('/crack/file', { study: props.study.id, format }))
    .then(async (response) => download(await response.blob(), `${props.study.id}.${format}`))
    .catch(notices.complain);
  saving.value = false;
}
</script>

<template>
  <section v-for="{ study: owner, noun, rows } in crossings" :key="owner" class="stack close">
    <h4>The crack crosses {{ plural(rows.length, noun) }}</h4>
    <div class="row links">
      <button
        v-for="{ number, step, voxel } in rows.slice(0, mostLinks)"
        :key="number"
        :aria-label="`Show ${noun} ${number} in its table`"
        :title="`Reached in step ${step + 1}`"
        @click="show(owner, voxel)"
      >
        {{ number }}
      </button>
      <span v-if="rows.length > mostLinks" class="hint">and {{ rows.length - mostLinks }} later ones</span>
    </div>
  </section>
  <p v-if="crossings?.length === 0" class="hint">
    Run a study of the pores or the lattice to see which the crack crosses.
  </p>
  <div v-if="study.fields?.crack" class="row links" role="group" aria-label="Save the crack">
    <button v-for="(title, format) in files" :key="format" :disabled="saving" @click="save(format)">
      <Download /> {{ title }}
    </button>
  </div>
</template>

<style scoped>
.links {
  flex-wrap: wrap;
  gap: 4px;
}
</style>
