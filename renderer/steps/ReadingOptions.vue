<!-- Cropping and binning on the way in, for a scan that is larger than the question needs. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '../../app/api/state';
import { setAt } from '../../app/common/input-path';
import type { Write } from '../forms/schema';
import SchemaField from '../forms/SchemaField.vue';
import SchemaForm from '../forms/SchemaForm.vue';
import { useCatalogue } from '../stores/catalogue';
import { useProject } from '../stores/project';
import { changeCrop } from './change-crop';

const props = defineProps<{ state: ProjectState }>();
const project = useProject();
const inputs = useCatalogue().schemasAt('scan')[0].properties ?? {};
const whole = computed(() => props.state.scan?.storedSize ?? props.state.scan?.size);
const crop = computed(() => props.state.recipe.scan.crop ?? { size: whole.value });

const writeCrop: Write = (changes) =>
  project.attempt(({ scan }) => {
    setAt(scan, ['crop'], scan.crop ?? { ...crop.value });
    changeCrop(scan.crop ?? {}, changes, whole.value);
  });
</script>

<template>
  <details :open="Boolean(state.recipe.scan.crop ?? state.recipe.scan.bin)">
    <summary>Read only a part, or bin while reading</summary>
    <div class="stack close">
      <SchemaForm :schema="inputs.crop" :value="crop" :write="writeCrop" />
      <SchemaField
        :schema="{ ...inputs.bin, placeholder: '1' }"
        :value="state.recipe.scan.bin"
        :save="(bin) => project.writer('scan')([[['bin'], bin]])"
      />
      <button v-if="state.recipe.scan.crop" @click="project.edit(({ scan }) => (scan.crop = undefined))">
        Read the whole scan
      </button>
    </div>
  </details>
</template>
