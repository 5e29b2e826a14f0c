<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import { numericColumns, type Table } from '../../app/common/blocks';
import IconButton from '../forms/IconButton.vue';
import { useView } from '../stores/view';

const props = defineProps<{ table: Table; wide?: boolean }>();
const view = useView();
const numeric = computed(() => numericColumns(props.table));
</script>

<template>
  <section class="stack close">
    <h4 v-if="!table.detail && table.title">{{ table.title }}</h4>
    <table :class="{ pairs: !table.columns, wide, dense: numeric.length > 5, located: table.voxels }">
      <thead v-if="table.columns">
        <tr>
          <component
            :is="name ? 'th' : 'td'"
            v-for="(name, column) in table.columns"
            :key="column"
            :class="{ number: numeric[column] }"
            >{{ name }}</component
          >
          <td v-if="table.voxels" />
        </tr>
      </thead>
      <tbody>
        <tr v-for="(cells, row) in table.rows" :key="row">
          <component
            :is="column === 0 ? 'th' : 'td'"
            v-for="(cell, column) in cells"
            :key="column"
            :class="{ number: numeric[column] }"
            >{{ cell }}</component
          >
          <td v-if="table.voxels" class="number">
            <IconButton
              :icon="Crosshair"
              :label="`Show voxel ${table.voxels[row].join(', ')}`"
              @click="view.visit(table.voxels[row])"
            />
          </td>
        </tr>
      </tbody>
    </table>
    <p v-if="table.note" class="hint">{{ table.note }}</p>
  </section>
</template>

<style scoped>
.pairs th {
  width: 112px;
}
.wide th {
  width: 50%;
}
.dense {
  font-size: 11px;
}
.dense :is(th, td) {
  padding-right: 2px;
}
.located :is(th, td) {
  padding: 0 8px 0 0;
  overflow-wrap: break-word;
  vertical-align: middle;
}
.located td:last-child {
  padding: 0;
}
</style>
