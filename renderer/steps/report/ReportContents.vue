<!-- What the user sets of a report. All of it is in the recipe, so the command line writes the same report. -->
<script setup lang="ts">
import { ImagePlus, Trash2 } from '@lucide/vue';
import { useFileDialog } from '@vueuse/core';
import { computed } from 'vue';
import type { ProjectState } from '../../../app/api/state';
import FormRow from '../../forms/FormRow.vue';
import IconButton from '../../forms/IconButton.vue';
import { withoutItem } from '../../forms/list-edits';
import SchemaForm from '../../forms/SchemaForm.vue';
import TextArea from '../../forms/TextArea.vue';
import TextInput from '../../forms/TextInput.vue';
import { useCatalogue } from '../../stores/catalogue';
import { useNotices } from '../../stores/notices';
import { useProject } from '../../stores/project';
import { addPicture } from './add-picture';

const props = defineProps<{ state: ProjectState }>();
const [project, notices, catalogue] = [useProject(), useNotices(), useCatalogue()];
const [[schema], [sections]] = [catalogue.schemasAt('report'), catalogue.schemasAt('report', 'sections')];
const write = project.writer('report');
const report = computed(() => props.state.recipe.report ?? {});
const views = computed(() => report.value.views ?? []);

async function set(key: string, value: unknown): Promise<void> {
  notices.message = await write([[[key], value]]);
}

const logoDialog = useFileDialog({ accept: '.png,.jpg,.jpeg,.svg', multiple: false, reset: true });
logoDialog.onChange((files) => {
  const file = files?.item(0);
  if (file) addPicture(file, file.name, (own, path) => (own.logo = path)).catch(notices.complain);
});
</script>

<template>
  <SchemaForm :schema="schema" :value="report" :write="write" :without="['logo', 'notes', 'sections', 'views']" />
  <FormRow label="Logo" help="A PNG, JPEG or SVG file. A copy is kept beside the project.">
    <template v-if="report.logo">
      <span class="grow one-line">{{ report.logo.split('/').at(-1) }}</span>
      <IconButton :icon="Trash2" label="Remove the logo" @click="set('logo', undefined)" />
    </template>
    <button v-else @click="logoDialog.open()"><ImagePlus /> Choose a logo</button>
  </FormRow>
  <TextArea
    label="Notes"
    placeholder="Notes for the reader"
    :text="String(report.notes ?? '')"
    :save="(text) => write([[['notes'], text.trim() || undefined]])"
  />
  <details>
    <summary>Sections</summary>
    <SchemaForm :schema="sections" :value="report.sections" :write="project.writer('report', 'sections')" />
  </details>
  <details :open="views.length > 0">
    <summary>Your views ({{ views.length }})</summary>
    <div class="stack close">
      <div v-for="(view, position) in views" :key="position" class="row">
        <TextInput
          :label="`Caption of view ${position + 1}`"
          :placeholder="`View ${position + 1}`"
          :text="String(view.caption ?? '')"
          :save="(text) => write([[['views', position, 'caption'], text.trim() || undefined]])"
        />
        <IconButton
          :icon="Trash2"
          :label="`Remove view ${position + 1}`"
          @click="set('views', withoutItem(position))"
        />
      </div>
      <p class="hint">To add one, set up the views in any step and press "Add to the report" above them.</p>
    </div>
  </details>
</template>
