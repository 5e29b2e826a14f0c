<script setup lang="ts">
import { BookmarkPlus } from '@lucide/vue';
import { ref } from 'vue';
import { useCatalogue } from '../../stores/catalogue';
import { useNotices } from '../../stores/notices';
import { useProject } from '../../stores/project';
import { useQuestions } from '../../stores/questions';

const [project, catalogue, { complain }] = [useProject(), useCatalogue(), useNotices()];
const typed = ref('');
const saved = ref<string>();

async function save(): Promise<void> {
  const name = typed.value.trim();
  await catalogue.loadSettings();
  const isTaken = catalogue.settings.templates.includes(name);
  if (
    isTaken &&
    !(await useQuestions().ask('Replace that template?', `You have a template "${name}" already.`, 'Replace it'))
  )
    return;
  await project.send('/save-template', { name });
  await catalogue.loadSettings();
  [saved.value, typed.value] = [name, ''];
}
</script>

<template>
  <details>
    <summary>Save this setup as a template</summary>
    <form class="row" @submit.prevent="save().catch(complain)">
      <input v-model="typed" class="grow" aria-label="Name of the template" placeholder="Its name" />
      <button :disabled="!typed.trim()"><BookmarkPlus /> Save the template</button>
    </form>
    <p class="hint" role="status">
      {{
        saved
          ? `“${saved}” is offered beside the jobs of the next scan.`
          : 'It keeps the materials, regions, studies and report settings.'
      }}
    </p>
  </details>
</template>
